import type { JSX } from "preact";

/** Paths on a 16 × 16 grid: what is stroked, and what is filled as well. */
const ICONS = {
  first: ["M3.5 3.5v9", "M12.5 3.5v9L6.5 8z"],
  back: ["M10 3.5 5.5 8l4.5 4.5", ""],
  play: ["", "M4.5 3v10l8-5z"],
  pause: ["", "M4.5 3.5h1.5v9H4.5zM10 3.5h1.5v9H10z"],
  next: ["M6 3.5 10.5 8 6 12.5", ""],
  last: ["M12.5 3.5v9", "M3.5 3.5v9l6-4.5z"],
  close: ["M4 4l8 8M12 4l-8 8", ""],
  theme: ["M8 2a6 6 0 0 0 0 12", "M8 2a6 6 0 0 1 0 12z"],
} as const;

export function Icon({ name }: { name: keyof typeof ICONS }): JSX.Element {
  const [line, shape] = ICONS[name];
  return (
    <svg class="glyph" viewBox="0 0 16 16" aria-hidden="true">
      {line && <path d={line} fill="none" />}
      {shape && <path d={shape} />}
    </svg>
  );
}
