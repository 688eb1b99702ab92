/**
 * The last step of the build: packs the analyser, locks the page to its origin, and writes it again
 * as one file.
 */

import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Plugin } from "vite";

export function oneFile(): Plugin {
  return {
    name: "highwater:one-file",
    writeBundle({ dir = "dist" }): void {
      const page = packed(readFileSync(join(dir, "index.html"), "utf8"), dir);
      writeFileSync(join(dir, "index.html"), withPolicy(page, "'self'"));
      writeFileSync(join(dir, "highwater.html"), inlined(page, dir));
      copyFileSync("www/fonts/LICENSE", join(dir, "assets/fonts-LICENSE.txt"));
    },
  };
}

/** xz takes a quarter off what gzip leaves, and many hosts would not compress wasm at all. */
function packed(page: string, dir: string): string {
  const pack = (path: string): string => {
    execFileSync("xz", ["--check=crc32", "--lzma2=preset=6e,pb=0,dict=4MiB", join(dir, path)]);
    return `href="${path}.xz"`;
  };
  return replaceEach(page, [[/href="([^"]+\.wasm)"/, pack]]);
}

function inlined(page: string, dir: string): string {
  const read = (path: string): Buffer => readFileSync(join(dir, path));
  const data = (type: string, path: string): string =>
    `data:${type};base64,${read(path).toString("base64")}`;
  let script = "";
  // The script goes in last, so that no pattern is ever matched against its text.
  const whole = replaceEach(page, [
    [
      /<link id="analyser"[^>]*href="([^"]+)"[^>]*>/,
      (path) => `<link id="analyser" href="${data("application/x-xz", path)}">`,
    ],
    [
      /<link rel="stylesheet"[^>]*href="([^"]+)"[^>]*>/,
      (path) => {
        const font = (_: string, name: string): string =>
          `url(${data("font/woff2", join("assets", name))})`;
        return `<style>${read(path)
          .toString()
          .replace(/url\(([^)]+\.woff2)\)/g, font)}</style>`;
      },
    ],
    [
      /<script type="module"[^>]*src="([^"]+)"><\/script>/,
      (path) => {
        script = read(path)
          .toString()
          .replace(/<(?=\/script|!--)/gi, "\\x3C")
          // HTML would turn this into another character, and the script's hash would no longer match.
          .replaceAll("\0", "\\x00");
        return `<script type="module">${script}</script>`;
      },
    ],
  ]);
  return withPolicy(whole, `'sha256-${createHash("sha256").update(script).digest("base64")}'`);
}

function replaceEach(page: string, rules: [RegExp, (path: string) => string][]): string {
  return rules.reduce((html, [tag, replace]) => {
    if (!tag.test(html)) throw new Error(`the built page has no ${tag.source}`);
    return html.replace(tag, (_, path: string) => replace(path));
  }, page);
}

/** Has the browser itself refuse any request to another origin, and any script but ours. */
function withPolicy(page: string, script: string): string {
  const policy = [
    "default-src 'self' data:",
    `script-src ${script} 'wasm-unsafe-eval'`,
    "style-src 'self' 'unsafe-inline'",
    "worker-src blob: data:",
  ].join("; ");
  return page.replace(
    "<title>",
    `<meta http-equiv="Content-Security-Policy" content="${policy}" />\n    <title>`,
  );
}
