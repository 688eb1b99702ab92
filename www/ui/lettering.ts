/** Sets a picture's text in outlines, each letter where the browser has put it. */

import { EM, glyphOf } from "./glyphs";
import { element, paintOf, rounded } from "./paint";

/** A stretch of a text in one style. */
interface Run {
  style: CSSStyleDeclaration;
  /** Each letter, with the cell that it stands in. */
  letters: { letter: string; cell: DOMRect }[];
}

export class Lettering {
  /** Each outline is written once, here. */
  readonly definitions = element("defs");
  private readonly names = new Map<string, string>();

  /** Null if there are no outlines to be had. */
  set(text: SVGTextElement): SVGElement | null {
    const [halos, faces] = [[] as SVGElement[], [] as SVGElement[]];
    for (const run of runsOf(text)) {
      const [face, { style }] = [this.face(run), run];
      if (!face) return null;
      const paint = paintOf(style);
      const { fill = "none", "fill-opacity": opacity = 1 } = paint;
      if (style.stroke !== "none") {
        const width = rounded((parseFloat(style.strokeWidth) * EM) / parseFloat(style.fontSize));
        const copy = face.cloneNode(true);
        halos.push(element("g", { ...paint, fill: "none", "stroke-width": width }, [copy]));
      }
      faces.push(element("g", { fill, "fill-opacity": opacity, stroke: "none" }, [face]));
    }
    // The words stay, unseen, to be searched for and read aloud.
    const { x, y, height } = text.getBBox();
    const place = {
      x: rounded(x),
      y: rounded(y + 0.8 * height),
      "font-size": rounded(0.7 * height),
    };
    const words = element("text", { ...place, opacity: 0 }, [text.textContent]);
    return element("g", {}, [...halos, ...faces, words]);
  }

  private face({ style, letters }: Run): SVGElement | null {
    const scale = parseFloat(style.fontSize) / EM;
    const face = element("g", { transform: `scale(${scale})` });
    const rule = style.textDecorationLine;
    for (const { letter, cell } of letters) {
      const glyph = glyphOf(letter, style);
      if (!glyph) return null;
      const [x, y] = [cell.x / scale, (cell.y + glyph.ascent * cell.height) / scale];
      const at = { x: rounded(x), y: rounded(y) };
      if (glyph.outline) face.append(element("use", { href: this.named(glyph.outline), ...at }));
      if (rule === "none") continue;
      const drop = rule === "underline" ? 0.1 * EM : -0.3 * EM;
      const size = { width: rounded(cell.width / scale), height: EM / 14 };
      face.append(element("rect", { ...at, y: rounded(y + drop), ...size }));
    }
    return face;
  }

  private named(outline: string): string {
    let id = this.names.get(outline);
    if (id === undefined) {
      this.names.set(outline, (id = `glyph-${this.names.size}`));
      this.definitions.append(element("path", { id, d: outline }));
    }
    return `#${id}`;
  }
}

function runsOf(text: SVGTextElement): Run[] {
  const runs: Run[] = [];
  const count = text.getNumberOfChars();
  const walker = document.createTreeWalker(text, NodeFilter.SHOW_TEXT);
  // The browser numbers only the characters that it sets, so spaces are collapsed as it does.
  let [index, afterSpace] = [0, true];
  for (let node = walker.nextNode(); node?.parentElement; node = walker.nextNode()) {
    if (node.parentElement instanceof SVGTitleElement) continue;
    const run: Run = { style: getComputedStyle(node.parentElement), letters: [] };
    const collapses = !run.style.whiteSpace.startsWith("pre");
    for (const letter of node.textContent?.match(/\P{M}\p{M}*/gu) ?? []) {
      const isSpace = collapses && /[ \t\n]/.test(letter);
      if (index >= count || (isSpace && afterSpace)) continue;
      run.letters.push({ letter, cell: text.getExtentOfChar(index) });
      [index, afterSpace] = [index + letter.length, isSpace];
    }
    if (run.letters.length > 0) runs.push(run);
  }
  return runs;
}
