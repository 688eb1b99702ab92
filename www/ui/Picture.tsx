import type { ComponentChildren, JSX } from "preact";
import { useRef } from "preact/hooks";
import { download } from "./download";
import "./picture.css";
import { standaloneSvg } from "./svg";

interface PictureProps {
  /** The caption, and the saved file's name. */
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
    const name = title.toLowerCase().replace(/\W+/g, "-");
    if (svg) download(`${name}.svg`, "image/svg+xml", await standaloneSvg(svg));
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
