/** Time in a search. The picture is a function of it, so stepping back plays a move in reverse. */

import { useEffect, useRef, useState } from "preact/hooks";
import { playing, speed } from "../../timeline/player";
import { isAtRest } from "../../ui/rest";
import type { MoveKind, SearchMove } from "../../wasm/highwater";

const DURATION_MS: Record<MoveKind, number> = {
  given: 700,
  start: 300,
  iterate: 800,
  hull: 1000,
  widen: 1800,
  last: 1100,
  check: 700,
  narrow: 1400,
  stop: 500,
};

/** A stall of the browser holds a move up, and does not skip it. */
const LONGEST_FRAME_MS = 100;

/** Move `i` takes place while the time goes from `i − 1` to `i`. */
export function useTime(moves: readonly SearchMove[], target: number): number {
  const time = useRef(target);
  const [, redraw] = useState(target);
  const isStill = isAtRest.value || matchMedia("(prefers-reduced-motion: reduce)").matches;
  // However far the jump, only the last move of it is played.
  time.current = isStill ? target : Math.max(target - 1, Math.min(target + 1, time.current));

  useEffect(() => {
    let [frame, last] = [0, performance.now()];
    const tick = (now: number): void => {
      const left = target - time.current;
      const kind = moves[left > 0 ? target : target + 1]?.kind ?? "start";
      const pace = (playing.peek() ? speed.peek() : 1) * (left > 0 ? 1 : 1.6);
      const elapsed = Math.max(0, Math.min(LONGEST_FRAME_MS, now - last));
      const stride = (elapsed * pace) / DURATION_MS[kind];
      last = now;
      time.current = stride >= Math.abs(left) ? target : time.current + Math.sign(left) * stride;
      redraw(time.current);
      if (time.current !== target) frame = requestAnimationFrame(tick);
    };
    if (time.current !== target) frame = requestAnimationFrame(tick);
    return () => cancelAnimationFrame(frame);
  }, [moves, target]);
  return time.current;
}

/** From 0 to 1, smoothly, while a move's progress goes from `start` to `end`. */
export function phase(progress: number, start: number, end: number): number {
  const share = Math.max(0, Math.min(1, (progress - start) / (end - start)));
  return share * share * (3 - 2 * share);
}
