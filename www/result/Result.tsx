import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { withoutPackage } from "../editor/outline";
import { Formula, Prose } from "../formula/Formula";
import { awaitsRepeats } from "../state/repeats";
import { analyse, halt, isStale, reported, status } from "../state/results";
import { chooseMethod, method, options, piNames, reserve, resource } from "../state/session";
import { mode } from "../state/view";
import { Asked, Asks } from "./Asks";
import { Bound } from "./Bound";
import { boundOf } from "./bounds";
import { Remarks } from "./Remarks";
import { withAssumptions } from "./Reserve";
import { dependsOnVm, familyOf, unitOf } from "./resources";
import "./result.css";
import { VmChoice } from "./Vm";

/** The answer: what is bounded, the bound, and all that qualifies it. */
export function Result(): JSX.Element {
  const isRoomy = mode.value === "normal";
  const answer = reported.value;
  const shown = answer?.report.methods.find(({ name }) => name === answer.method);
  const bound = answer && shown && boundOf(shown, answer.request.resource);
  const unit = unitOf(bound?.resource ?? "", answer?.vm.stackUnit ?? "");
  const box = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => void box.current?.scrollTo(0, 0), [shown?.name, bound?.resource]);

  return (
    <section
      class="result"
      aria-label="Result"
      data-status={status.value.kind}
      data-awaiting={awaitsRepeats}
    >
      {answer && (
        <div class="choices">
          <Choice
            label="Method"
            all={answer.report.methods.map(({ name }) => name)}
            wanted={method.value}
            shown={answer.method}
            onChoose={chooseMethod}
          />
          <Choice
            label="Resource"
            all={answer.report.resources}
            familyOf={familyOf}
            wanted={resource.value}
            shown={bound?.resource ?? answer.request.resource}
            onChoose={(name) => (resource.value = name)}
          />
          {(reserve.value || dependsOnVm(bound?.resource ?? "")) && <VmChoice />}
          {isRoomy && <Switches />}
        </div>
      )}
      {answer?.vm.problem !== undefined && (
        <p class="vm-problem">
          <Prose text={`${answer.vm.problem} For now, the VM is the papers’.`} />
        </p>
      )}
      <Progress
        first={answer === null}
        empty="The bound appears here once the program has a method and no errors."
      />
      {shown && bound && (
        <div class="outcome">
          <div
            ref={box}
            class={isStale(answer) ? "answer stale" : "answer"}
            role="group"
            aria-label="Bound"
            tabIndex={0}
          >
            <Bound bound={bound} unit={unit} stale={isStale(answer)} />
            <Remarks method={shown.name} bound={withAssumptions(bound, answer.reservation)} />
          </div>
          {isRoomy && <Asks />}
        </div>
      )}
      {isRoomy && <Asked />}
    </section>
  );
}

/** In Present and the embed the picture needs the height, so these go under the program. */
export function Aside(): JSX.Element | null {
  if (mode.value === "normal" || !reported.value) return null;
  return (
    <div class="set-aside">
      <div class="choices">
        <Switches />
        <Asks />
      </div>
      <Asked />
    </div>
  );
}

interface ChoiceProps {
  label: string;
  all: string[];
  /** Puts the choices under headings. */
  familyOf?: (name: string) => string;
  /** What was asked for, which the answer may not have caught up with, or may not have. */
  wanted: string | null;
  shown: string;
  onChoose: (name: string) => void;
}

function Choice({ label, all, familyOf, wanted, shown, onChoose }: ChoiceProps): JSX.Element {
  const value = wanted !== null && all.includes(wanted) ? wanted : shown;
  const isDistinct = new Set(all.map(withoutPackage)).size === all.length;
  const option = (name: string): JSX.Element => (
    <option key={name} value={name}>
      {isDistinct ? withoutPackage(name) : name}
    </option>
  );
  return (
    <label>
      <span>{label}</span>
      <select
        aria-label={label}
        title={value}
        value={value}
        onChange={(event) => onChoose(event.currentTarget.value)}
      >
        {familyOf
          ? Array.from(Map.groupBy(all, familyOf), ([family, names]) => (
              <optgroup key={family} label={family}>
                {names.map(option)}
              </optgroup>
            ))
          : all.map(option)}
      </select>
    </label>
  );
}

function Switches(): JSX.Element {
  return (
    <div class="switches">
      <label title="Write the parameters as the papers do: π and the slot’s number">
        <input
          type="checkbox"
          checked={piNames.value}
          onChange={(event) => (piNames.value = event.currentTarget.checked)}
        />
        <span>
          <Formula text="π" /> names
        </span>
      </label>
      <label title="Treat every call in tail position as invokeTail, which reuses the caller’s frame">
        <input
          type="checkbox"
          checked={options.value.tailCalls}
          onChange={(event) =>
            (options.value = { ...options.value, tailCalls: event.currentTarget.checked })
          }
        />
        <span>Tail calls</span>
      </label>
    </div>
  );
}

/** Silent while answers come quickly. */
export function Progress({ first, empty }: { first: boolean; empty: string }): JSX.Element {
  const now = status.value;
  return (
    <div class="progress" role="status">
      {now.kind === "working" && (first || now.seconds !== null) && (
        <p>
          {now.doing}… <span aria-hidden="true">{now.seconds ? `${now.seconds} s` : ""}</span>
          {now.seconds !== null && (
            <button class="outlined" onClick={() => halt("You stopped the analysis.")}>
              Stop
            </button>
          )}
        </p>
      )}
      {now.kind === "halted" && (
        <p>
          {now.why}{" "}
          <button class="outlined" onClick={() => void analyse()}>
            Analyse
          </button>
        </p>
      )}
      {now.kind === "broken" && first && <p>{empty}</p>}
    </div>
  );
}
