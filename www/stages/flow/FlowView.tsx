import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { framing, step } from "../../state/session";
import type { FlowScene } from "../../wasm/highwater";
import { numeral } from "../shared/drawing";
import { Figure } from "../shared/Figure";
import { Fit } from "../shared/Viewport";
import "./flow.css";
import { Graph } from "./Graph";
import { layOut } from "./layout";
import { Rules } from "./Rules";
import { Structure } from "./Structure";

interface FlowProps {
  scene: FlowScene;
  offset: number;
  /** The index of the stage's first step. */
  first: number;
}

/** The control-flow graph, one block's rule, and the structure that the graph folds into. */
export function FlowView({ scene, offset, first }: FlowProps): JSX.Element {
  const { blocks, more, structure } = scene;
  const layout = useMemo(() => layOut(blocks), [blocks]);
  const block = blocks[offset - 1];
  const description = block
    ? `Block ${offset - 1}: ${block.lines.map(({ text }) => text).join("; ")}`
    : `${blocks.length} blocks, joined by ${layout.routes.length} arrows`;
  const controls = (
    <>
      {more > 0 && <span class="cut">{numeral(more)} more blocks are not shown</span>}
      {blocks.length > 2 && <Fit />}
    </>
  );
  return (
    <div class={offset > blocks.length ? "scene cfg folded" : "scene cfg"}>
      <Figure title="Control flow" description={description} controls={controls}>
        {(size) => (
          <Graph
            {...{ blocks, layout, size }}
            current={block && offset - 1}
            showsWhole={framing.value.fits}
            onChoose={(chosen) => (step.value = first + 1 + chosen)}
          />
        )}
      </Figure>
      <aside class="beside" aria-label="The block as a rule, and the structure" tabIndex={0}>
        {offset === 0 && <Key scene={scene} />}
        {block && <Rules block={block} />}
        {structure && <Structure structure={structure} isOpen={offset > blocks.length} />}
      </aside>
    </div>
  );
}

/** How to read the picture. It names only what is in it. */
function Key({ scene: { blocks } }: { scene: FlowScene }): JSX.Element {
  const edges = blocks.flatMap((block) => block.edges);
  const entries: [string, boolean, string][] = [
    ["body", true, "A block runs from its first instruction to its last. Press one for its rule."],
    [
      "guard",
      blocks.some(({ guard }) => guard !== undefined),
      "Its guard says when it runs. Of the ways out of a block, just one is taken.",
    ],
    ["back", edges.some(({ back }) => back), "An arrow back closes a loop."],
    ["thrown", edges.some(({ thrown }) => thrown), "An exception goes to its handler."],
    [
      "risk",
      blocks.some(({ lines }) => lines.some(({ uncaught }) => uncaught.length > 0)),
      "The VM may throw here, and nothing in the method catches that.",
    ],
  ];
  return (
    <section>
      <h3 class="label">How to read it</h3>
      <ul class="key">
        {entries.map(
          ([sign, isUsed, text]) =>
            isUsed && (
              <li>
                <span class={`sign ${sign}`} aria-hidden="true" />
                {text}
              </li>
            ),
        )}
      </ul>
    </section>
  );
}
