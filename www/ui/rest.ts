import { signal } from "@preact/signals";

/** While this holds, a picture that is drawn frame by frame shows the end of its move. */
export const isAtRest = signal(false);

/** Brings every move within an element to its end, and then acts. */
export async function atRest(within: Element, action: () => void): Promise<void> {
  await document.fonts.ready;
  isAtRest.value = true;
  try {
    // The picture is drawn again before the next task.
    await new Promise((resolve) => setTimeout(resolve));
    for (const animation of within.getAnimations({ subtree: true })) animation.finish();
    action();
  } finally {
    isAtRest.value = false;
  }
}
