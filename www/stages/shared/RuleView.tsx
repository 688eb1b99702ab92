import type { JSX } from "preact";
import { Formula } from "../../formula/Formula";
import type { Rule } from "../../wasm/highwater";
import { classes } from "./drawing";
import { isPointed, point } from "./pointing";

/** A rule as the papers print it, and under it the same with this step's values. */
export function RuleView({ rule }: { rule: Rule }): JSX.Element {
  return (
    <>
      <section>
        <h3 class="label">
          {rule.name ? "Rule" : "A rule like the papers’"}{" "}
          <span class="rule-name">{rule.name}</span>
        </h3>
        <Inference rule={rule} filled={false} />
      </section>
      {rule.values.length > 0 && (
        <section>
          <h3 class="label">At this step</h3>
          <Inference rule={rule} filled />
        </section>
      )}
    </>
  );
}

export function Inference({ rule, filled }: { rule: Rule; filled: boolean }): JSX.Element {
  const values = new Map(rule.values);
  const line = (text: string): JSX.Element => (
    <span class="judgement">
      {text.split(/‹(.*?)›/).map((part, index) => {
        const value = index % 2 === 1 ? values.get(part) : undefined;
        if (value === undefined) return part && <Piece text={part} />;
        return (
          <span
            class={classes("hole", { filled, marked: isPointed(undefined, part) })}
            {...point(undefined, part)}
          >
            <Piece text={filled ? value : part} />
          </span>
        );
      })}
    </span>
  );
  return (
    <div class="inference">
      <div class="premises">{rule.premises.map(line)}</div>
      <div class="conclusion">{line(rule.conclusion)}</div>
    </div>
  );
}

function Piece({ text }: { text: string }): JSX.Element {
  return text.startsWith("`") ? <code>{text.slice(1, -1)}</code> : <Formula text={text} />;
}
