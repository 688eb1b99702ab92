import { framing, reframe } from "../state/session";

interface Fold {
  open: boolean;
  onToggle: (event: Event) => void;
}

/** The attributes of a `<details>` that a link restores. `onOpen` is told when the reader opens it. */
export function fold(name: string, usual: boolean, onOpen?: (opened: Element) => void): Fold {
  const { toggled } = framing.value;
  const open = usual !== toggled.includes(name);
  return {
    open,
    onToggle: ({ target }) => {
      if (!(target instanceof HTMLDetailsElement) || target.open === open) return;
      const others = toggled.filter((other) => other !== name);
      reframe({ toggled: target.open === usual ? others : [...others, name] });
      if (target.open) onOpen?.(target);
    },
  };
}
