/** Just enough of Java's lexis to colour it as the editor colours bytecode. */

interface Token {
  text: string;
  kind?: "comment" | "value" | "keyword";
}

/** A longer file is shown only this far. */
const MOST_LINES = 3000;

const KEYWORDS =
  "if else for while do switch case default break continue return throw try catch finally new";
const TOKEN = new RegExp(
  String.raw`(//.*|/\*[^]*?(?:\*/|$))|("(?:\\.|[^"\\\n])*"?|'(?:\\.|[^'\\\n])*'?|\d[\w.]*)` +
    String.raw`|\b(${KEYWORDS.replaceAll(" ", "|")})\b|\w+|[^\w/"']+|[^]`,
  "g",
);

/** The tokens of each line. */
export function tokensOf(source: string): Token[][] {
  const lines: Token[][] = [[]];
  for (const [whole, comment, value, keyword] of source.trimEnd().matchAll(TOKEN)) {
    const kind = comment ? "comment" : value ? "value" : keyword ? "keyword" : undefined;
    whole.split("\n").forEach((text, index) => {
      if (index > 0) lines.push([]);
      lines.at(-1)?.push({ text, kind });
    });
    if (lines.length > MOST_LINES) break;
  }
  return lines.slice(0, MOST_LINES);
}
