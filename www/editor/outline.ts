/** A rough reading of headers, for help with a text that may not parse. */

const HEADER = /^[^\S\n]*[\p{L}\p{M}\w[\]]+[^\S\n]+([\p{L}\p{M}\w]+)[^\S\n]*\(([^()\n]*)\)/gmu;

const CLASS = /^[^\S\n]*(?:[a-z]+[^\S\n])*(?:class|interface|enum)[^\S\n]([^\s<{]+)/gm;

/** Whether a text is JVM code, and not abstract bytecode. */
export function isListing(text: string): boolean {
  return /^[^\S\n]*(Code:|Compiled\sfrom\s["“]|Classfile\s)/m.test(text) || text.search(CLASS) >= 0;
}

/** `a.b.Main.run` as `Main.run`. */
export function withoutPackage(name: string): string {
  return name.replace(/(?<=^|^calls:|^iterations:)(?:[a-z]\w*\.)+(?=[A-Z])/, "");
}

export function classNames(text: string): string[] {
  return Array.from(text.matchAll(CLASS), ([, name = ""]) => name);
}

/** The lines of a listing that are contracts. A field of a type called `contract` ends in `;`. */
export function contractsIn(text: string): string {
  const lines = text.split("\n").map((line) => line.trim());
  const isContract = (line: string): boolean => /^contract(\s.*)?(?<!;)$/.test(line);
  const contracts = lines.filter((line) => isContract(line.replace(/\s*\/\/.*/, "")));
  return contracts.map((line) => `${line}\n`).join("");
}

export function methodNames(text: string): string[] {
  return Array.from(text.matchAll(HEADER), ([, name = ""]) => name);
}

/** A listing's classes, or else the methods. */
export function declaredNames(text: string): string[] {
  return isListing(text) ? classNames(text) : methodNames(text);
}

/** The lines that are neither blank nor comments. */
export function statementsOf(text: string): string[] {
  return text
    .split("\n")
    .map((line) => line.trim())
    .filter((line) => !/^(\/\/|%|$)/.test(line));
}

/** Whether `after` is an edit of `before`: half of the text stands, or something that it declares. */
export function isSameProgram(before: string, after: string): boolean {
  const most = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < most && before[head] === after[head]) head++;
  while (head + tail < most && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  if (2 * (head + tail) > before.length) return true;
  // A sheet declares nothing, and is known by its statements.
  const partsOf = declaredNames(before).length > 0 ? declaredNames : statementsOf;
  const kept = new Set(partsOf(after));
  return partsOf(before).some((part) => kept.has(part));
}

/** The named parameters of the last method that starts in `text`. */
export function lastParameters(text: string): string[] {
  const list = Array.from(text.matchAll(HEADER)).at(-1)?.[2] ?? "";
  return list.split(",").flatMap((parameter) => parameter.trim().split(/\s+/)[1] ?? []);
}
