import type { JSX } from "preact";
import { Copyable, Formula } from "../../formula/Formula";
import type { CostPart, CostRow, CostScene } from "../../wasm/highwater";
import { classes } from "../shared/drawing";
import { Figure } from "../shared/Figure";
import { isPointed, point } from "../shared/pointing";
import "./cost.css";
import { Tree, callOf, leastSize } from "./Tree";

interface CostProps {
  scene: CostScene;
  offset: number;
  kind: string;
}

/** An evaluation tree, beside one step from the cost equations to their closed form. */
export function CostView({ scene, offset, kind }: CostProps): JSX.Element | null {
  const step = scene.steps[offset];
  const tree = scene.trees[step?.tree ?? -1];
  if (!step || !tree) return null;
  const [root, showsRank] = [tree.nodes[0], kind === "ranking"];
  const description = root
    ? `An evaluation of ${callOf(root)}: ${tree.nodes.length} calls on ${tree.levels.length} levels, which cost ${tree.total}`
    : "No evaluation was found to draw";
  const legend = <span class="legend">with each call’s {showsRank ? "rank" : "cost"}</span>;
  return (
    <div class="scene costs">
      <Figure
        title="Evaluation tree"
        description={description}
        controls={legend}
        least={leastSize(tree)}
      >
        {(size) =>
          root ? (
            <Tree tree={tree} showsRank={showsRank} size={size} />
          ) : (
            <text class="quiet middle" x={size.width / 2} y={size.height / 2}>
              {description}.
            </text>
          )
        }
      </Figure>
      <aside class="beside" aria-label="How the closed form is found" tabIndex={0} key={offset}>
        {step.parts.map((part) => (
          <Part part={part} />
        ))}
      </aside>
    </div>
  );
}

export function Part({ part: { title, rows, omitted } }: { part: CostPart }): JSX.Element {
  return (
    <section>
      <h3 class="label">{title}</h3>
      <ul class="cost-rows">
        {rows.map((row) => (
          <Row row={row} />
        ))}
      </ul>
      {omitted > 0 && <p class="note">and {omitted} more</p>}
    </section>
  );
}

function Row({ row: { text, guard, note, span } }: { row: CostRow }): JSX.Element {
  return (
    <li class={classes("", { marked: span && isPointed(span) })} {...(span && point(span))}>
      <Copyable text={guard === "" ? text : `${text} if ${guard}`}>
        <Formula text={text} />
      </Copyable>
      {guard !== "" && (
        <span class="note">
          if <Formula text={guard} />
        </span>
      )}
      {note !== "" && (
        <span
          class={classes("note", { proved: note.startsWith("✓"), failed: note.startsWith("✗") })}
        >
          {note}
        </span>
      )}
    </li>
  );
}
