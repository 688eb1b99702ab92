/** Which file of Java source a class comes from. Two packages may each have a `Util.java`. */

import type { TextFile } from "../wasm/highwater";

const COMPILED =
  /Compiled\sfrom\s["“]([^"”\n]*)["”]\s+(?:[a-z-]+[^\S\n])*(?:class|interface|enum)\s([^\s<{]+)/g;
const PACKAGE = /^(?:\s|\/\/.*\n|\/\*(?:[^*]|\*(?!\/))*\*\/)*package\s([^;]+);/;

/** `app.util/Sort.java` */
export function pathOf({ name, text }: TextFile): string {
  return `${PACKAGE.exec(text)?.[1]?.replace(/\s/g, "") ?? ""}/${name}`;
}

/** Where each class of a listing starts, and the path of its source. */
export function originsIn(listing: string): { start: number; path: string }[] {
  return Array.from(listing.matchAll(COMPILED), ({ 1: file, 2: name = "", index: start }) => ({
    start,
    path: `${name.slice(0, Math.max(0, name.lastIndexOf(".")))}/${file}`,
  }));
}

/** The files that some class of the listing was compiled from. */
export function sourcesOf(listing: string, files: TextFile[]): TextFile[] {
  if (files.length === 0) return files;
  const paths = new Set(originsIn(listing).map(({ path }) => path));
  return files.filter((file) => paths.has(pathOf(file)));
}

/** A newer file takes the place of an older one with its path. */
export function withSources(older: TextFile[], newer: TextFile[]): TextFile[] {
  return [...new Map([...older, ...newer].map((file) => [pathOf(file), file])).values()];
}
