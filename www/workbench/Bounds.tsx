import type { JSX } from "preact";
import { Copyable, Formula, Prose } from "../formula/Formula";
import { Brace, Guard } from "../result/Bound";
import { classes } from "../stages/shared/drawing";
import type { CostAnswer } from "../wasm/highwater";

/** The closed form of each entry of some cost equations. */
export function Bounds({ bounds, stale }: { bounds: CostAnswer[]; stale: boolean }): JSX.Element {
  return (
    <ol class={classes("closed-forms", { stale })} tabIndex={0} aria-label="Closed forms">
      {bounds.map((bound) => (
        <Entry bound={bound} />
      ))}
    </ol>
  );
}

function Entry({ bound }: { bound: CostAnswer }): JSX.Element {
  const { head, precondition, cases, text, growth, lower, reason, assumptions } = bound;
  const proved = cases.filter(({ cost }) => cost !== undefined).length;
  return (
    <li>
      <div class="headline">
        <Copyable text={`${head} ≤ ${text}${precondition ? ` (requires ${precondition})` : ""}`}>
          <div class="bound" data-bound={text}>
            <span class="subject">
              <Formula text={proved > 0 ? `${head} ≤` : `${head}:`} />
            </span>
            {cases.length > 1 && <Brace />}
            <div class="cases">
              {cases.map(({ cost, guard }) => (
                <div class={cost === undefined ? "case unknown" : "case atMost"}>
                  <span class="amount">
                    {cost === undefined ? "no bound found" : <Formula text={cost} />}
                  </span>
                  <Guard text={guard} />
                </div>
              ))}
            </div>
          </div>
        </Copyable>
        {proved > 0 && (
          <p class="seal">
            <strong title="A separate checker has proved this for every evaluation">
              ✓ Proved{proved < cases.length && ` in ${proved} of ${cases.length} cases`}
            </strong>
            {precondition && (
              <span>
                Where <Formula text={precondition} />
              </span>
            )}
            {growth && (
              <span>
                Grows as <Formula text={growth} />
              </span>
            )}
          </p>
        )}
      </div>
      {lower !== undefined && lower !== "0" && (
        <p class="remark">
          An evaluation that finishes costs{" "}
          {lower === text ? (
            "exactly this"
          ) : (
            <>
              at least <Formula text={lower} />
            </>
          )}
          .
        </p>
      )}
      {[reason ?? [], assumptions].flat().map((remark) => (
        <p class="remark">
          <Prose text={remark} />
        </p>
      ))}
    </li>
  );
}
