import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { Formula } from "../../formula/Formula";
import { args, stackSize } from "../../state/session";
import type { RunArgument, RunScene } from "../../wasm/highwater";

/** Changes one of the run's arguments, and keeps the others as they are. */
export function setArgument(shown: RunArgument[], position: number, value: string): void {
  const chosen = args.peek();
  const others = chosen?.length === shown.length ? chosen : shown.map((argument) => argument.value);
  args.value = others.with(position, value);
}

/** The run's arguments, and the size of its stack. */
export function Controls({ scene }: { scene: RunScene }): JSX.Element {
  return (
    <section>
      <h3 class="label">Run it with</h3>
      <div class="run-controls">
        {scene.arguments.map(({ name, value }, position) => (
          <label>
            <Formula text={name} />
            <IntegerInput
              label={`Argument ${name}`}
              value={value}
              onChange={(typed) => typed !== "" && setArgument(scene.arguments, position, typed)}
            />
          </label>
        ))}
        <label>
          <span class="plain">Stack size</span>
          <IntegerInput
            label="Stack size"
            value={String(scene.stackSize ?? "")}
            least={0}
            placeholder="no limit"
            onChange={(typed) =>
              (stackSize.value =
                typed === "" ? null : Math.min(2 ** 31 - 1, Math.max(0, Number(typed))))
            }
          />
        </label>
      </div>
    </section>
  );
}

interface IntegerProps {
  label: string;
  value: string;
  least?: number;
  placeholder?: string;
  onChange: (typed: string) => void;
}

/** An answer to an earlier keystroke must not overwrite a later one, so it waits for the blur. */
function IntegerInput({ label, value, least, placeholder, onChange }: IntegerProps): JSX.Element {
  const input = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => {
    if (input.current && input.current !== document.activeElement) input.current.value = value;
  }, [value]);
  return (
    <input
      ref={input}
      type="number"
      aria-label={label}
      min={least}
      placeholder={placeholder}
      onInput={({ currentTarget: { value, validity } }) =>
        !validity.badInput && /^(-?\d+)?$/.test(value) && onChange(value)
      }
      onBlur={({ currentTarget }) => (currentTarget.value = value)}
    />
  );
}
