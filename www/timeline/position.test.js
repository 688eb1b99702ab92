import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { solve, trace } from "../analyser/in-node";
import { LESSONS } from "../lessons/course";
import { decode, encode } from "../links/link";
import { pageId } from "../links/version1";
import { BLANK } from "../state/session";
import { indexOf, positionOf } from "./position";

const FROZEN = JSON.parse(readFileSync("tests/frozen/v1/steps.json", "utf8"));

const stepsOf = (session) => (session.workbench ? solve(session).trace : trace(session)).steps;
const described = ({ kind, span }) => (span ? `${kind} ${span.start}-${span.end}` : kind);

test.each(FROZEN)("each version 1 offset in $what is the step that it was", ({ link, steps }) => {
  const now = stepsOf(decode(link).session);
  for (const [stage, list] of Object.entries(steps)) {
    const then = list.split(", ");
    const opened = then.map((_, offset) => now[indexOf(now, { stage, offset })]);
    expect(new Set(opened.map((step) => step.stage))).toEqual(new Set([stage]));
    expect(opened.map(described), stage).toEqual(then);
  }
});

test("each version 1 link to a lesson opens the page that it did", () => {
  const lessons = FROZEN.filter(({ page }) => page);
  expect(lessons).toHaveLength(31);
  for (const { link, page } of lessons) {
    const { lesson } = decode(link).session;
    expect(pageId(lesson.id, lesson.page)).toBe(page);
    expect(LESSONS.find(({ id }) => id === lesson.id).pages.map(({ id }) => id)).toContain(page);
  }
});

const STEPS = stepsOf(decode(FROZEN[0].link).session);
const throughLink = (position) => decode(encode({ ...BLANK, position })).session.position;

test("a new link opens at its step, also once its stage has gained steps of any kind", () => {
  const elsewhere = { start: 0, end: 0 };
  const grown = STEPS.flatMap((step) => [
    { ...step, kind: "new" },
    { ...step, span: elsewhere },
    step,
  ]);
  expect(STEPS.length).toBeGreaterThan(50);
  STEPS.forEach((_, index) => {
    expect(indexOf(grown, throughLink(positionOf(STEPS, index)))).toBe(3 * index + 2);
    expect(indexOf(grown, throughLink(positionOf(grown, 3 * index)))).toBe(3 * index);
  });
});

test("an offset passes over later kinds, and holds the step when an edit moves the text", () => {
  const grown = STEPS.flatMap((step) => [{ ...step, kind: "new" }, step]);
  const moved = STEPS.map((step) => ({ ...step, span: { start: -2, end: -1 } }));
  STEPS.forEach(({ stage, offset }, index) => {
    expect(indexOf(grown, { stage, offset })).toBe(2 * index + 1);
    expect(indexOf(moved, positionOf(STEPS, index))).toBe(index);
  });
});
