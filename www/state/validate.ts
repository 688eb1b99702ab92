import { BLANK, type Framing, type Position, type Session } from "./session";

type Guard<T> = (value: unknown) => value is T;

const isText = (value: unknown): value is string => typeof value === "string";
const isFlag = (value: unknown): value is boolean => typeof value === "boolean";
const isCount = (value: unknown): value is number =>
  typeof value === "number" && Number.isInteger(value) && value >= 0 && value < 2 ** 31;
const isIntegers = (value: unknown): value is string[] =>
  Array.isArray(value) && value.every((item) => isText(item) && /^-?\d+$/.test(item));
const isCounts = (value: unknown): value is number[] =>
  Array.isArray(value) && value.every(isCount);
const isTexts = (value: unknown): value is string[] => Array.isArray(value) && value.every(isText);
const isFiles = (value: unknown): value is Session["sources"] =>
  Array.isArray(value) &&
  value.every((item) => isText(member(item, "name")) && isText(member(item, "text")));

/**
 * Makes a session of data from outside: a link, storage or the history. A field that is missing or
 * of the wrong type takes its default, so old data stays readable when fields are added.
 */
export function toSession(data: unknown): Session | null {
  const text = field(data, "text", isText);
  if (text === undefined) return null;
  const options = member(data, "options");
  const lesson = member(data, "lesson");
  const id = field(lesson, "id", isText);
  const page = field(lesson, "page", isText) ?? field(lesson, "page", isCount) ?? 0;
  const shown = field(lesson, "shown", isFlag);
  const reserve = member(data, "reserve");
  const ranges = field(reserve, "ranges", isTexts);
  return {
    // The editor counts a line break as one unit, so spans must be measured in such a text.
    text: text.replace(/\r\n?/g, "\n"),
    method: field(data, "method", isText) ?? BLANK.method,
    resource: field(data, "resource", isText) ?? BLANK.resource,
    options: {
      delay: field(options, "delay", isCount) ?? BLANK.options.delay,
      disjuncts: field(options, "disjuncts", isCount) ?? BLANK.options.disjuncts,
      hull: field(options, "hull", isFlag) ?? BLANK.options.hull,
      widening: field(options, "widening", isFlag) ?? BLANK.options.widening,
      tailCalls: field(options, "tailCalls", isFlag) ?? BLANK.options.tailCalls,
    },
    args: field(data, "args", isIntegers) ?? BLANK.args,
    stackSize: field(data, "stackSize", isCount) ?? BLANK.stackSize,
    piNames: field(data, "piNames", isFlag) ?? BLANK.piNames,
    position: toPosition(member(data, "position")),
    example: field(data, "example", isText) ?? BLANK.example,
    lesson: id === undefined ? null : { id, page, ...(shown && { shown }) },
    claim: field(data, "claim", isText) ?? BLANK.claim,
    weights: field(data, "weights", isText) ?? BLANK.weights,
    vm: field(data, "vm", isText) ?? BLANK.vm,
    reserve: ranges ? { ranges, stack: field(reserve, "stack", isText) ?? "" } : null,
    workbench: field(data, "workbench", isText) ?? BLANK.workbench,
    sources: field(data, "sources", isFiles)?.map(({ name, text }) => ({ name, text })) ?? [],
    framing: toFraming(member(data, "framing")),
  };
}

function toPosition(data: unknown): Position {
  const name = member(data, "name");
  const kind = field(name, "kind", isText);
  const span = field(name, "span", isCounts) ?? [];
  return {
    stage: field(data, "stage", isText) ?? BLANK.position.stage,
    offset: field(data, "offset", isCount) ?? BLANK.position.offset,
    ...(kind && { name: { kind, span, repeat: field(name, "repeat", isCount) ?? 0 } }),
  };
}

function toFraming(data: unknown): Framing {
  const [axes, moved] = [member(data, "axes"), member(data, "moved")];
  const from = field(moved, "from", isText);
  const [x = 0, y = 0] = ["x", "y"].map((name) => field(moved, name, isCount));
  const planes: [string, unknown][] = typeof axes === "object" ? Object.entries(axes ?? {}) : [];
  return {
    axes: Object.fromEntries(
      planes.flatMap(([key, pair]) => (isCounts(pair) ? [[key, pair]] : [])),
    ),
    against: field(data, "against", isText) ?? BLANK.framing.against,
    showsRule: field(data, "showsRule", isFlag) ?? BLANK.framing.showsRule,
    fits: field(data, "fits", isFlag) ?? BLANK.framing.fits,
    moved: from === undefined ? null : { from, x, y },
    toggled: field(data, "toggled", isTexts) ?? BLANK.framing.toggled,
  };
}

export function member(data: unknown, name: string): unknown {
  return typeof data === "object" && data !== null ? Reflect.get(data, name) : undefined;
}

function field<T>(data: unknown, name: string, guard: Guard<T>): T | undefined {
  const value = member(data, name);
  return guard(value) ? value : undefined;
}
