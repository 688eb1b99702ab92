import { execFileSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { compile } from "../../tests/browser/javac";
import { check, listingOf, trace } from "../analyser/in-node";
import { requestFor } from "../analyser/request";
import { BLANK } from "../state/session";
import { STAGES } from "../timeline/stages";
import { EXAMPLES } from "./examples";

test("the gallery has at least a dozen examples, each with a name of its own", () => {
  expect(EXAMPLES.length).toBeGreaterThanOrEqual(12);
  expect(new Set(EXAMPLES.map(({ id }) => id)).size).toBe(EXAMPLES.length);
});

describe.each(EXAMPLES)(
  "$id",
  ({ title, group, notice, text, method, resource, vm, stage, expected }) => {
    test("is described, and opens where it says", () => {
      expect([title, group, notice]).not.toContain("");
      expect(expected).toContainEqual(expect.objectContaining({ method, resource }));
      expect(check({ text, method, resource })).toMatchObject({ diagnostics: [], method });
      const stages = [
        ...new Set(trace({ text, method, resource }).steps.map((step) => step.stage)),
      ];
      expect(stages).toContain(stage);
      expect(stages).toEqual(STAGES.map(({ id }) => id).filter((id) => stages.includes(id)));
    });

    test.each(expected)("bounds $resource of $method", ({ method, resource, bound }) => {
      const { bounds } = check({ text, resource, vm }).report.methods.find(
        ({ name }) => name === method,
      );
      expect(bounds).toMatchObject([{ resource, text: bound }]);
    });
  },
);

const JAVA = EXAMPLES.filter(({ sources }) => sources.length > 0);

test("each Java example is what javac makes of its source", { timeout: 300_000 }, () => {
  expect(JAVA.length).toBeGreaterThanOrEqual(5);
  for (const { id, text, sources } of JAVA) {
    const files = Object.fromEntries(sources.map(({ name, text }) => [name, text]));
    const { classes } = compile(files, null, text.includes("LocalVariable") ? ["-g"] : undefined);
    expect(text.replace(/^contract .*/gm, "").trim(), id).toBe(listingOf(classes).trim());
  }
});

test("the wasm and native builds give the same reports and traces", { timeout: 900_000 }, () => {
  const sessions = EXAMPLES.flatMap((example) => {
    // In ASCII, a span's bytes and its UTF-16 units are the same numbers.
    const text = example.text.replace(/[^\n -~]/g, "?");
    return check({ text }).report.resources.map((resource) => ({
      text,
      method: example.method,
      vm: example.vm,
      reserve: example.reserve,
      resource,
    }));
  });
  // Without `--package` the crates have the features of the native tests, and are not built again.
  const output = execFileSync("cargo", ["run", "--quiet", "--example", "native"], {
    input: JSON.stringify(sessions.map((session) => requestFor({ ...BLANK, ...session }))),
    maxBuffer: 1 << 30,
  });
  const plain = (json) => JSON.parse(json, (_, value) => value ?? undefined);
  const native = plain(output.toString());
  expect(native).toHaveLength(sessions.length);
  sessions.forEach((session, index) => {
    const wasm = plain(JSON.stringify([check(session), trace(session)]));
    expect(wasm, `${session.resource} of ${session.method}`).toEqual(native[index]);
  });
});
