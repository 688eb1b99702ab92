import type { ComponentChildren, JSX } from "preact";
import "./tabs.css";

export interface Tab {
  id: string;
  label: ComponentChildren;
}

interface TabsProps {
  label: string;
  /** The id of the element that shows the selected tab's content. */
  panel: string;
  tabs: Tab[];
  selected: string;
  onSelect: (id: string) => void;
}

/** An ARIA tab list. A tab's element has the id `<panel>-<id>`. */
export function Tabs({ label, panel, tabs, selected, onSelect }: TabsProps): JSX.Element {
  function onKeyDown(event: KeyboardEvent): void {
    const at = tabs.findIndex((tab) => tab.id === selected);
    const moves: Record<string, number> = {
      ArrowLeft: at - 1,
      ArrowRight: at + 1,
      Home: 0,
      End: -1,
    };
    const move = moves[event.key];
    const next = move === undefined ? undefined : tabs.at(move % tabs.length);
    if (!next) return;
    event.preventDefault();
    onSelect(next.id);
    document.getElementById(`${panel}-${next.id}`)?.focus();
  }

  function onClick(event: MouseEvent, id: string): void {
    onSelect(id);
    // After a click with the mouse, the arrow keys should act on the content, not change tabs.
    if (event.detail > 0) document.getElementById(panel)?.focus({ preventScroll: true });
  }

  return (
    <div class="tabs" role="tablist" aria-label={label} onKeyDown={onKeyDown}>
      {tabs.map(({ id, label }) => (
        <button
          key={id}
          role="tab"
          id={`${panel}-${id}`}
          aria-controls={panel}
          aria-selected={id === selected}
          tabIndex={id === selected ? 0 : -1}
          onClick={(event) => onClick(event, id)}
        >
          {label}
        </button>
      ))}
    </div>
  );
}
