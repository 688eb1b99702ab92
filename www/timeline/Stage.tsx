import type { JSX } from "preact";
import { useErrorBoundary, useLayoutEffect } from "preact/hooks";
import { Prose } from "../formula/Formula";
import { StageView } from "../stages";
import { isStale, traced } from "../state/results";
import { Tabs } from "../ui/Tabs";
import { current, goToStage, index, playing, section, sections } from "./player";

/** The stage tabs, the current step's picture, and its sentence. */
export function Stage(): JSX.Element {
  const selected = section.value?.id;
  return (
    <section
      class={isStale(traced.value) ? "stages stale" : "stages"}
      aria-label="How the bound is found"
    >
      {selected && (
        <Tabs
          label="Stages"
          panel="stage"
          tabs={sections.value.map(({ id, name }) => ({ id, label: name }))}
          selected={selected}
          onSelect={goToStage}
        />
      )}
      <div
        id="stage"
        role="tabpanel"
        data-kind={current.value?.kind}
        tabIndex={0}
        aria-labelledby={selected && `stage-${selected}`}
      >
        <Drawing />
      </div>
      {/* While playing, a screen reader would fall ever further behind. */}
      <p class="sentence" aria-live={playing.value ? "off" : "polite"} aria-atomic="true">
        <Prose text={current.value?.sentence ?? ""} />
      </p>
    </section>
  );
}

function Drawing(): JSX.Element | null {
  const [trace, at] = [traced.value?.trace, index.value];
  const [error, retry] = useErrorBoundary((thrown) => console.error(thrown));
  useLayoutEffect(retry, [trace, at]);
  if (error)
    return <p class="empty">This step could not be drawn, which is a fault in Highwater.</p>;
  return trace && current.value ? <StageView trace={trace} index={at} /> : null;
}
