import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { isListing } from "../editor/outline";
import { Formula, Prose } from "../formula/Formula";
import { RESOURCES } from "../result/resources";
import { text } from "../state/session";
import { Dialog } from "../ui/Dialog";
import { Tabs } from "../ui/Tabs";
import { SYNTAX, VERDICTS } from "./bounds";
import { CLAUSES } from "./contracts";
import { INSTRUCTION_GROUPS, WHOLE_METHOD, written } from "./instructions";
import { JVM_GROUPS } from "./jvm";
import "./reference.css";
import { KEYS, RULES, SYMBOLS } from "./rules";

const PAGES: Record<string, () => JSX.Element> = {
  Instructions,
  JVM,
  Contracts,
  Rules,
  Bounds,
  Keys,
};

export function Reference(): JSX.Element {
  const page = useSignal(isListing(text.peek()) ? "JVM" : "Instructions");
  const Page = PAGES[page.value] ?? Instructions;
  return (
    <Dialog title="Reference" wide>
      <Tabs
        label="Parts of the reference"
        panel="reference"
        tabs={Object.keys(PAGES).map((id) => ({ id, label: id }))}
        selected={page.value}
        onSelect={(id) => (page.value = id)}
      />
      <div id="reference" role="tabpanel" tabIndex={0} aria-labelledby={`reference-${page.value}`}>
        <Page />
      </div>
    </Dialog>
  );
}

const METHOD =
  "A program is a list of methods. This one returns an `int`, takes one, and has 1 slot for its parameters and locals. Each instruction ends in `;`, and so does an `if` or a `while` after its last `}`. Operands pile up above the slots, and what is on top at the end is the result. `long` and `double` take two words; `int`, `bool`, `float` and `ref` take one. Below, the top of the stack is on the right.";

function Instructions(): JSX.Element {
  return (
    <>
      <pre class="whole-method" tabIndex={0}>
        {WHOLE_METHOD}
      </pre>
      <p>
        <Prose text={METHOD} />
      </p>
      {INSTRUCTION_GROUPS.map(({ title, instructions }) => (
        <Table
          title={title}
          rows={instructions.map((one) => [
            <code>{written(one)}</code>,
            <Formula text={one.effect} />,
            <Prose text={one.meaning} />,
          ])}
        />
      ))}
    </>
  );
}

const LISTING =
  "Drop class files or a jar on the page, or paste what `javap -c -p` prints. Compile with `javac -g` to keep the parameters’ names. Slots count from 0 in JVM code. A capital `T` stands for a type’s letter: `i` for `int` and all that is smaller, `l` for `long`, `f` for `float`, `d` for `double` and `a` for a reference. Arrays also have `b`, `c` and `s`.";

function JVM(): JSX.Element {
  return (
    <>
      <p>
        <Prose text={LISTING} />
      </p>
      {JVM_GROUPS.map(({ title, families }) => (
        <Table
          title={title}
          rows={families.map(({ form, effect, meaning }) => [
            <code>{form}</code>,
            <Formula text={effect} />,
            <Prose text={meaning} />,
          ])}
        />
      ))}
    </>
  );
}

const MISSING =
  "A library’s method, a native method and an `invokedynamic` have no code to analyse. What such a call uses is a named unknown in the bound, and never zero. A contract, on a line anywhere in the listing, puts a term in its place. It is taken on trust, and listed with the bound’s assumptions.";

function Contracts(): JSX.Element {
  return (
    <>
      <p>
        <Prose text={MISSING} />
      </p>
      <Table
        title="A contract and its clauses"
        rows={Array.from(CLAUSES.values(), ({ form, meaning }) => [
          <code>{form}</code>,
          <Prose text={meaning} />,
        ])}
      />
    </>
  );
}

function Rules(): JSX.Element {
  return (
    <>
      <p>
        The rules follow Wang, Qiu, Qin and Chin,{" "}
        <cite>Stack Bound Inference for Abstract Java Bytecode</cite> (2010), and the fixpoint and
        the heap follow Chin, Nguyen, Popeea and Qin,{" "}
        <cite>Analysing Memory Resource Bounds for Low-Level Programs</cite> (2008). They are given
        here for values of one word.
      </p>
      <Table
        title="Symbols"
        rows={SYMBOLS.map(([symbol, meaning]) => [
          <Formula text={symbol} />,
          <Prose text={meaning} />,
        ])}
      />
      {Object.entries(RULES).map(([stage, rules]) => (
        <Table
          title={stage}
          rows={rules.map(([name, formula, meaning]) => [
            <>{name}</>,
            <Formula text={formula} />,
            <Prose text={meaning} />,
          ])}
        />
      ))}
    </>
  );
}

function Bounds(): JSX.Element {
  const resources = Object.entries(RESOURCES).map(([name, { unit, meaning }]) => [
    <code>{name}</code>,
    <>
      {meaning} In {unit}.
    </>,
  ]);
  return (
    <>
      <Table
        title="Answers"
        rows={VERDICTS.map(([name, meaning]) => [<>{name}</>, <>{meaning}</>])}
      />
      <Table title="Resources" rows={resources} />
      <p>
        <Prose text="On the papers’ VM an object takes 4 bytes for each word of its fields. Other VMs add headers and padding. With a type after it, as in `heap-net:Node`, a heap resource counts the objects of that type." />
      </p>
      <Table
        title="Writing claims, preconditions and sizes"
        rows={SYNTAX.map(([code, meaning]) => [<code>{code}</code>, <Prose text={meaning} />])}
      />
    </>
  );
}

function Keys(): JSX.Element {
  const rows = KEYS.map(([keys, action]) => [
    <>
      {keys.split(" ").map((key) => (
        <kbd>{key}</kbd>
      ))}
    </>,
    <>{action}</>,
  ]);
  return <Table title="On a Mac, use Cmd for Ctrl" rows={rows} />;
}

function Table({ title, rows }: { title: string; rows: JSX.Element[][] }): JSX.Element {
  return (
    <>
      <h3 class="label">{title}</h3>
      <dl>
        {rows.map(([term, ...cells]) => (
          <div>
            <dt>{term}</dt>
            {cells.map((cell) => (
              <dd>{cell}</dd>
            ))}
          </div>
        ))}
      </dl>
    </>
  );
}
