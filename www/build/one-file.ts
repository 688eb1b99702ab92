/** The last step of the build: locks the page to its origin, and writes it again as one file. */

import { createHash } from "node:crypto";
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import type { Plugin } from "vite";

/** A tag that names a file, and what takes its place. */
type Rule = [RegExp, (path: string) => string];

/**
 * A sandboxed frame has no origin, so a host that sends no CORS headers gives it no module, font or
 * analyser. The one-file page asks for none, and this takes the frame there.
 */
const TO_ONE_FILE =
  'if (origin === "null") location.replace("highwater.html" + location.search + location.hash)';

export function oneFile(): Plugin {
  return {
    name: "highwater:one-file",
    writeBundle({ dir = "dist" }): void {
      const page = readFileSync(join(dir, "index.html"), "utf8");
      writeFileSync(join(dir, "highwater.html"), inlined(page, dir));
      const site = page.replace("</title>", `</title>\n    <script>${TO_ONE_FILE}</script>`);
      writeFileSync(join(dir, "index.html"), withPolicy(site, `'self' ${hashOf(TO_ONE_FILE)}`));
      copyFileSync("www/fonts/LICENSE", join(dir, "assets/fonts-LICENSE.txt"));
    },
  };
}

function inlined(page: string, dir: string): string {
  const read = (path: string): Buffer => readFileSync(join(dir, path));
  const font = (_: string, name: string): string =>
    `url(${dataUrl("font/woff2", read(join("assets", name)))})`;
  let script = "";
  // The script goes in last, so that no pattern is ever matched against its text.
  const whole = replaceEach(page, [
    [
      /<link id="analyser"[^>]*href="([^"]+)"[^>]*>/,
      (path) => `<link id="analyser" href="${dataUrl("application/gzip", gzipSync(read(path)))}">`,
    ],
    [
      /<link rel="stylesheet"[^>]*href="([^"]+)"[^>]*>/,
      (path) => `<style>${String(read(path)).replace(/url\(([^)]+\.woff2)\)/g, font)}</style>`,
    ],
    [
      /<script type="module"[^>]*src="([^"]+)"><\/script>/,
      (path) => {
        script = escaped(String(read(path)));
        return `<script type="module">${script}</script>`;
      },
    ],
  ]);
  return withPolicy(whole, hashOf(script));
}

function hashOf(script: string): string {
  return `'sha256-${createHash("sha256").update(script).digest("base64")}'`;
}

/** An HTML parser would end the script at these, or change them. They occur only in literals. */
function escaped(script: string): string {
  return script.replace(/<(?=\/script|!--)/gi, "\\x3C").replaceAll("\0", "\\x00");
}

function dataUrl(type: string, bytes: Buffer): string {
  return `data:${type};base64,${bytes.toString("base64")}`;
}

function replaceEach(page: string, rules: Rule[]): string {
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
