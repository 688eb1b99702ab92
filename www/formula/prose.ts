/**
 * Reads the analyser's sentences, in which `$…$` is a formula and `` `…` `` is code.
 *
 * Java's names have dollars too: `Outer$Inner`, `this$0`, Scala's `Main$`. So a formula opens only
 * at the start of a word, and closes at the last end of a word before the next one opens. The
 * command line reads sentences by the same rule.
 */

const NAME = String.raw`[\p{L}\p{N}_$]`;
const OPENS = String.raw`(?<!${NAME})\$`;
const CLOSES = String.raw`(?<![ (])\$(?!${NAME})`;
const LATER = `(?:(?=${CLOSES}|(?!${OPENS}))[^\`])*${CLOSES}`;
const MARKUP = new RegExp(`(\`[^\`]+\`|${OPENS}[^\`]+?${CLOSES}(?:${LATER})?)`, "u");

/** Text and markup in turn, the markup with its marks. */
export function partsOf(sentence: string): string[] {
  return sentence.split(MARKUP);
}
