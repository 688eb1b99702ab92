import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { Picture } from "../../ui/Picture";

export interface Size {
  width: number;
  height: number;
}

interface FigureProps {
  title: string;
  /** What a screen reader says for the picture. */
  description: string;
  controls?: ComponentChildren;
  /** With less room than this, the whole picture shrinks. */
  least?: Size;
  children: (size: Size) => ComponentChildren;
}

/** A picture that is laid out for the room it has, so that its type is as large as the page's. */
export function Figure({
  title,
  description,
  controls,
  least,
  children,
}: FigureProps): JSX.Element {
  const svg = useRef<SVGSVGElement>(null);
  const [room, setRoom] = useState<Size | null>(null);
  useLayoutEffect(() => {
    const canvas = svg.current?.parentElement;
    if (!canvas) return;
    const measure = (): void => {
      const zoom = parseFloat(getComputedStyle(document.documentElement).fontSize) / 16;
      const [width, height] = [canvas.clientWidth / zoom, canvas.clientHeight / zoom];
      if (width === 0 || height === 0) return;
      setRoom((old) => (old?.width === width && old.height === height ? old : { width, height }));
    };
    const observer = new ResizeObserver(measure);
    observer.observe(canvas);
    measure();
    return () => observer.disconnect();
  }, []);

  const size = room && enlarged(room, least ?? room);
  return (
    <Picture title={title} controls={controls}>
      <svg
        ref={svg}
        role="img"
        aria-label={description}
        viewBox={size ? `0 0 ${size.width} ${size.height}` : undefined}
      >
        {size && children(size)}
      </svg>
    </Picture>
  );
}

function enlarged(room: Size, least: Size): Size {
  const factor = Math.max(1, least.width / room.width, least.height / room.height);
  return { width: Math.round(factor * room.width), height: Math.round(factor * room.height) };
}
