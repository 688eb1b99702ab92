import type { ComponentChildren, JSX } from "preact";
import { useRef } from "preact/hooks";
import { index } from "../timeline/player";
import { download } from "./download";
import "./picture.css";
import { atRest } from "./rest";
import { standaloneSvg } from "./svg";

interface PictureProps {
  /** The caption, and with the step the saved file's name. */
  title: string;
  /** Controls to show beside the caption. */
  controls?: ComponentChildren;
  /** Holds one `<svg>` with a `viewBox`, which is scaled to the room there is. */
  children: ComponentChildren;
}

/** The frame around every picture. */
export function Picture({ title, controls, children }: PictureProps): JSX.Element {
  const canvas = useRef<HTMLDivElement>(null);

  async function save(): Promise<void> {
    const svg = canvas.current?.querySelector("svg");
    if (!svg) return;
    await atRest(svg, () => {
      const words = title.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
      const name = [...words, "step", index.peek() + 1].join("-");
      download(`${name}.svg`, "image/svg+xml", standaloneSvg(svg));
    });
  }

  return (
    <figure class="picture">
      <figcaption>
        <span class="label">{title}</span>
        {controls}
        <button class="quiet save" onClick={() => void save()}>
          Save as SVG
        </button>
      </figcaption>
      <div class="canvas" ref={canvas}>
        {children}
      </div>
    </figure>
  );
}
