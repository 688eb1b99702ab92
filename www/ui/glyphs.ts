/**
 * The outlines of letters. Most programs that read SVG ignore the fonts in it, and text in another
 * font has other widths. A browser does not hand out outlines, so each is traced from a large print.
 */

import { contours } from "d3-contour";
import simplify from "simplify-js";

/** The font size of the outlines, which have their origin on the baseline. */
export const EM = 160;
const MARGIN = 4;
/** How far an outline may stray, so as to have fewer points. */
const TOLERANCE = 0.2;

export interface Glyph {
  /** Path data; empty for a space. */
  outline: string;
  /** The part of the font's height that lies above the baseline. */
  ascent: number;
}

const traced = new Map<string, Glyph | null>();

/** Null if the browser does not let a canvas be read. */
export function glyphOf(letter: string, style: CSSStyleDeclaration): Glyph | null {
  const font = `${style.fontStyle} ${style.fontWeight} ${EM}px ${style.fontFamily}`;
  const key = `${font} ${letter}`;
  if (!traced.has(key)) traced.set(key, trace(letter, font));
  return traced.get(key) ?? null;
}

function trace(letter: string, font: string): Glyph | null {
  const context = document.createElement("canvas").getContext("2d", { willReadFrequently: true });
  if (!context) return null;
  context.font = font;
  const box = context.measureText(letter);
  const left = Math.ceil(box.actualBoundingBoxLeft) + MARGIN;
  const top = Math.ceil(box.actualBoundingBoxAscent) + MARGIN;
  const width = left + Math.ceil(box.actualBoundingBoxRight) + MARGIN;
  const height = top + Math.ceil(box.actualBoundingBoxDescent) + MARGIN;
  // A new size resets the font.
  Object.assign(context.canvas, { width, height });
  context.font = font;
  context.fillText(letter, left, top);
  const ink = Array.from(
    context.getImageData(0, 0, width, height).data.filter((_, at) => at % 4 === 3),
  );
  // A browser that guards against fingerprinting answers with noise, even in the margin.
  if (ink.slice(0, width).some((alpha) => alpha > 8)) return null;

  const rings = contours().size([width, height]).contour(ink, 127.5).coordinates.flat();
  const outline = rings.map((ring) => {
    const points = ring.map(([x = 0, y = 0]) => ({ x: x - left, y: y - top }));
    const kept = simplify(points, TOLERANCE, true).slice(1);
    return `M${kept.map(({ x, y }) => `${x.toFixed(1)},${y.toFixed(1)}`).join(" ")}Z`;
  });
  const { fontBoundingBoxAscent: above, fontBoundingBoxDescent: below } = box;
  return { outline: outline.join(""), ascent: above / (above + below) };
}
