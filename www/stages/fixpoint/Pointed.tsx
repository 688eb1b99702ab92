/** Pointing at a constraint marks it on the grid. */

import { signal } from "@preact/signals";
import type { JSX } from "preact";
import { SvgFormula } from "../../formula/Formula";
import type { Phrase, SearchRelation } from "../../wasm/highwater";
import { band, edgeOf, line } from "./geometry";
import type { Sheet } from "./sheet";

export const pointed = signal<{ relation: SearchRelation; phrase: Phrase } | null>(null);

/** The lines of the constraint, with a shade over what it allows. A congruence rings its points. */
export function Pointed({ sheet }: { sheet: Sheet }): JSX.Element | null {
  if (pointed.value?.relation !== sheet.relation || pointed.value.phrase.rows.length === 0)
    return null;
  const { rows } = pointed.value.phrase;
  const isOff = (axis: number): boolean =>
    !sheet.axes.includes(axis) && rows.some(({ coefficients }) => coefficients[axis] !== 0);
  const missing = sheet.relation.variables.find((_, axis) => isOff(axis));
  if (missing !== undefined) {
    return (
      <text class="aside" x={sheet.frame.left + 8} y={sheet.frame.low + 18}>
        <SvgFormula text={missing} /> is not on an axis, so this has no line here.
      </text>
    );
  }
  const sides = sheet.sides(rows);
  if (sides.some(({ modulus }) => modulus !== undefined)) {
    const rings = sheet.lattice(sides).map((point) => band([point], sheet.radius + 2));
    return <path class="indicated rings" d={rings.join("")} />;
  }
  return (
    <g class="indicated">
      <path class="shade" d={line(sheet.region(sides))} />
      <path class="rule" d={sides.map((side) => line(sheet.region(edgeOf(side)))).join("")} />
    </g>
  );
}
