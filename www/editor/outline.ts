/** A rough reading of method headers, for help with a text that may not parse. */

const HEADER = /^[ \t]*[\w[\]]+[ \t]+(\w+)[ \t]*\(([^()\n]*)\)/gm;

export function methodNames(text: string): string[] {
  return Array.from(text.matchAll(HEADER), ([, name = ""]) => name);
}

/** The named parameters of the last method that starts in `text`. */
export function lastParameters(text: string): string[] {
  const list = Array.from(text.matchAll(HEADER)).at(-1)?.[2] ?? "";
  return list.split(",").flatMap((parameter) => parameter.trim().split(/\s+/)[1] ?? []);
}
