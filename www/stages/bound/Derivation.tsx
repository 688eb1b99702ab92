import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { Formula, Prose } from "../../formula/Formula";
import { download } from "../../ui/download";
import type { BoundRow, BoundStep } from "../../wasm/highwater";
import { classes } from "../shared/drawing";
import { isPointed, point } from "../shared/pointing";
import { Inference } from "../shared/RuleView";

interface DerivationProps {
  step: BoundStep;
  smt: string;
  /** Stands above the step. */
  children: ComponentChildren;
}

/** What one step of the bound's derivation has to show. */
export function Derivation({ step, smt, children }: DerivationProps): JSX.Element {
  const panel = useRef<HTMLElement>(null);
  // Only the panel scrolls: `scrollIntoView` would move a phone's whole page.
  useLayoutEffect(() => {
    // Measuring any sooner would lay the step out twice.
    const frame = requestAnimationFrame(() => {
      const row = panel.current?.querySelector<HTMLElement>(".now");
      const end = row ? row.offsetTop + row.offsetHeight + 8 : 0;
      panel.current?.scrollTo(0, Math.min(row?.offsetTop ?? 0, end - panel.current.clientHeight));
    });
    return () => cancelAnimationFrame(frame);
  }, [step]);
  return (
    <aside class="beside" aria-label="How the bound is derived" tabIndex={0} ref={panel}>
      {children}
      {step.rule && (
        <section>
          <h3 class="label">
            Rule <span class="rule-name">{step.rule.name}</span>
          </h3>
          <Inference rule={step.rule} filled={false} />
        </section>
      )}
      <section>
        <h3 class="label">{step.title}</h3>
        <ol class="derivation">
          {step.rows.map((row) => (
            <Row row={row} />
          ))}
        </ol>
      </section>
      {step.exports && smt !== "" && (
        <p class="note">
          <button class="outlined" onClick={() => download("obligations.smt2", "text/plain", smt)}>
            Save as SMT-LIB
          </button>{" "}
          for another prover to confirm.
        </p>
      )}
    </aside>
  );
}

function Row({ row: { label, lines, span, now, proved } }: { row: BoundRow }): JSX.Element {
  const [isMarked, pointing] = [span && isPointed(span), span && point(span)];
  return (
    <li
      class={classes("", { now, marked: isMarked })}
      aria-current={now ? "step" : undefined}
      {...pointing}
    >
      {label !== "" && (
        <p class="note">
          <Prose text={label} /> {proved && <span class="proved">✓ proved</span>}
        </p>
      )}
      {lines.map((text) => (
        <Formula block text={text} />
      ))}
    </li>
  );
}
