/** What each resource measures. */

// prettier-ignore
export const RESOURCES: Record<string, { unit: string; meaning: string }> = {
  stack: { unit: "words", meaning: "The most words on the stack at once." },
  depth: { unit: "frames", meaning: "The most frames live at once, the method’s own included." },
  steps: { unit: "instructions", meaning: "The instructions executed." },
  "heap-total": { unit: "bytes", meaning: "Everything allocated." },
  "heap-net": { unit: "bytes", meaning: "Allocated minus disposed, on return. It may be negative." },
  "heap-peak": { unit: "bytes", meaning: "The highest value that allocated minus disposed reaches." },
};

/** With a type after a colon, a heap resource counts objects. */
export function unitOf(resource: string): string {
  return resource.includes(":") ? "objects" : (RESOURCES[resource]?.unit ?? "");
}
