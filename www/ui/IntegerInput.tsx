import type { JSX, TargetedKeyboardEvent } from "preact";
import { useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import { readInteger } from "./integers";

interface IntegerProps {
  label: string;
  value: string;
  least?: number;
  placeholder?: string;
  /** Gets decimal digits, or nothing once the box is emptied. */
  onChange: (typed: string) => void;
}

const STEPS: Record<string, bigint> = { ArrowUp: 1n, ArrowDown: -1n };

/**
 * A box for a whole number. It holds text, since a browser's number box drops the `k` of `64k` in
 * silence. An answer to an earlier keystroke must not overwrite a later one, so it waits for the blur.
 */
export function IntegerInput({
  label,
  value,
  least,
  placeholder,
  onChange,
}: IntegerProps): JSX.Element {
  const [input, problemId] = [useRef<HTMLInputElement>(null), useId()];
  const [problem, setProblem] = useState<string | null>(null);

  function problemWith(typed: string): string | null {
    if (typed.trim() === "") return null;
    const number = readInteger(typed);
    if (number === null) return "Write a whole number, such as 1000, 1e6 or 64k.";
    return least !== undefined && BigInt(number) < least ? `The least is ${least}.` : null;
  }

  function take(typed: string): void {
    const found = problemWith(typed);
    setProblem(found);
    if (found === null) onChange(readInteger(typed) ?? "");
  }

  function step(event: TargetedKeyboardEvent<HTMLInputElement>): void {
    const [box, change] = [event.currentTarget, STEPS[event.key]];
    const number = readInteger(box.value || "0");
    if (change === undefined || number === null) return;
    event.preventDefault();
    const next = String(BigInt(number) + change);
    if (problemWith(next) === null) take((box.value = next));
  }

  useLayoutEffect(() => {
    if (!input.current || input.current === document.activeElement) return;
    input.current.value = value;
    setProblem(problemWith(value));
  }, [value]);

  return (
    <>
      <input
        ref={input}
        type="text"
        role="spinbutton"
        autocomplete="off"
        spellcheck={false}
        aria-label={label}
        aria-valuemin={least}
        aria-invalid={problem !== null}
        aria-describedby={problem === null ? undefined : problemId}
        placeholder={placeholder}
        onInput={({ currentTarget }) => take(currentTarget.value)}
        onKeyDown={step}
        onBlur={({ currentTarget }) => problem === null && (currentTarget.value = value)}
      />
      {problem !== null && (
        <small id={problemId} class="input-problem" role="alert">
          {problem}
        </small>
      )}
    </>
  );
}
