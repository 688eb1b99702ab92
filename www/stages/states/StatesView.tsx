import type { JSX } from "preact";
import { Formula } from "../../formula/Formula";
import { framing, reframe } from "../../state/session";
import type { StateScene } from "../../wasm/highwater";
import { Figure } from "../shared/Figure";
import { Inference } from "../shared/RuleView";
import { Delta } from "./Delta";
import { Paths, leastRoom } from "./Paths";
import "./states.css";

/** The frame with a term in each slot, once for each case of Δ. */
export function StatesView({ scene, offset }: { scene: StateScene; offset: number }): JSX.Element {
  const step = scene.steps[offset];
  if (!step) return <p class="empty">There are no states to show.</p>;
  return (
    <div class="scene states">
      <Figure
        title="The abstract state"
        description={step.after.text}
        least={leastRoom(scene, step)}
      >
        {(size) => <Paths scene={scene} step={step} size={size} />}
      </Figure>
      <aside class="beside" aria-label="The state as a formula" tabIndex={0}>
        <label class="switch">
          <input
            type="checkbox"
            checked={framing.value.showsRule}
            onChange={({ currentTarget }) => reframe({ showsRule: currentTarget.checked })}
          />
          Show the rule, before simplification
        </label>
        {step.before && (
          <section class="before">
            <h3 class="label">
              <Formula text="Δ" /> before
            </h3>
            <Delta state={step.before} />
          </section>
        )}
        {framing.value.showsRule && (
          <section class="by-rule">
            <h3 class="label">
              Rule <span class="rule-name">{step.rule?.name}</span>
            </h3>
            {step.rule ? (
              <Inference rule={step.rule} filled={false} />
            ) : (
              <p class="note">The papers have no rule for this instruction.</p>
            )}
            {step.unsimplified !== undefined && <Formula block text={step.unsimplified} />}
          </section>
        )}
        <section class="after">
          <h3 class="label">
            <Formula text="Δ" /> {step.before ? "after" : "here"}
          </h3>
          <Delta state={step.after} />
        </section>
        {step.results.map(([title, text]) => (
          <section>
            <h3 class="label">{title}</h3>
            <Formula block text={text} />
          </section>
        ))}
        {step.columns.some(({ slots }) => slots.some(({ text }) => /^`\w/.test(text))) && (
          <p class="note">Where a slot shows only a type, its value is not followed.</p>
        )}
      </aside>
    </div>
  );
}
