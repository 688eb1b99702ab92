/** Each loop's iterations, and each recursion's depth and calls, at the end of its line. */

import type { StateEffect, Text } from "@codemirror/state";
import { Decoration, WidgetType } from "@codemirror/view";
import { batch } from "@preact/signals";
import type { JSX } from "preact";
import { Formula } from "../formula/Formula";
import { restsOnDepth } from "../result/bounds";
import { chooseMethod, method, resource } from "../state/session";
import type { Count, LoopReport, MainCase, Marked, RecursionReport, Span } from "../wasm/highwater";
import { element } from "./help";
import { repeats } from "./marks";

/** A count in words, such as `iterations ≤ n`. Its resource shows how it was found. */
interface Phrase extends MainCase {
  what: string;
  isAssumed: boolean;
}

/** All that is said of one loop or recursion. */
export interface Mark {
  name: string;
  span: Span;
  source?: string;
  isRecursion: boolean;
  phrases: Phrase[];
}

/** A longer term would hide the code. It is one click away. */
const LONGEST = 48;

function phrase(all: MainCase[], { bound }: Count, what: string, isEachTime = false): Phrase[] {
  return all
    .filter((main) => main.resource === bound.resource && main.isEachTime === isEachTime)
    .map((main) => ({ ...main, what, isAssumed: restsOnDepth(bound) }));
}

function ofLoop(all: MainCase[], { total, each }: LoopReport): Phrase[] {
  if (each === undefined) return phrase(all, total, "iterations");
  const inAll = phrase(all, total, "in all").filter(({ term }) => term !== undefined);
  return [...phrase(all, total, "iterations each time", true), ...inAll];
}

function ofRecursion(all: MainCase[], { depth, calls }: RecursionReport): Phrase[] {
  const deep = phrase(all, depth, "nested calls");
  return deep[0]?.term === undefined ? deep : [...deep, ...phrase(all, calls, "calls in all")];
}

/** What follows the words. A long term gives way to its order, and a long condition to dots. */
function formulaOf({ term, guard, growth, hasOthers }: MainCase): string {
  if (term === undefined)
    return `: no bound found${guard && guard.length <= LONGEST ? ` if ${guard}` : ""}${hasOthers ? " …" : ""}`;
  const amount =
    term.length <= LONGEST ? ` ≤ ${term}` : `: ${growth ?? `${term.slice(0, LONGEST)}`}`;
  if (guard.length > LONGEST) return `${amount} if …`;
  return `${amount}${guard && ` if ${guard}`}${hasOthers || term.length > LONGEST ? " …" : ""}`;
}

export function marksOf(methods: Marked[]): Mark[] {
  return methods.flatMap(({ name, repeats: { loops, recursion }, mainCases }) =>
    [
      ...(recursion ? [{ one: recursion, phrases: ofRecursion(mainCases, recursion) }] : []),
      ...loops.map((one) => ({ one, phrases: ofLoop(mainCases, one) })),
    ].map(({ one, phrases }) => ({
      name,
      span: one.span,
      source: one.source,
      isRecursion: one === recursion,
      phrases,
    })),
  );
}

/** The Resource list offers the same, so these stay out of the keyboard's way. */
export function Phrases({ name, phrases }: Mark): JSX.Element {
  const button = (one: Phrase): JSX.Element => {
    const { what, term, isAssumed, resource: chosen } = one;
    const choose = (): void =>
      batch(() => {
        if (method.value !== name) chooseMethod(name);
        resource.value = chosen;
      });
    return (
      <button class="repeat" tabIndex={-1} title="Show how this was found" onClick={choose}>
        {what}
        <Formula text={formulaOf(one)} />
        {isAssumed && term !== undefined && ", assumed"}
      </button>
    );
  };
  return <>{phrases.map(button)}</>;
}

class Counts extends WidgetType {
  constructor(private readonly mark: Mark) {
    super();
  }

  override eq({ mark }: Counts): boolean {
    return (
      mark.name === this.mark.name &&
      JSON.stringify(mark.phrases) === JSON.stringify(this.mark.phrases)
    );
  }

  override toDOM(): HTMLElement {
    return element(<Phrases {...this.mark} />, "inline-repeats");
  }
}

export function showRepeats(doc: Text, methods: Marked[]): StateEffect<unknown> {
  return repeats.set(
    marksOf(methods).map((mark) =>
      Decoration.widget({ widget: new Counts(mark), side: 2 }).range(
        doc.lineAt(mark.span.start).to,
      ),
    ),
  );
}
