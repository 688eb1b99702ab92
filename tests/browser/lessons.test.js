import { expect, test } from "vitest";
import { LESSONS } from "../../www/lessons/course";
import { sessionAt } from "../../www/lessons/lesson";
import { linkTo, visit } from "./fixtures";
import { bound, choose, paste, program, settled } from "./harness";

const button = (page, name) => page.getByRole("button", { name, exact: true });
const says = (page, words) => page.locator(".task", { hasText: words }).waitFor();

function linkToPage(id, page) {
  const lesson = LESSONS.find((one) => one.id === id);
  return linkTo(
    sessionAt(
      lesson,
      lesson.pages.findIndex((one) => one.id === page),
    ),
  );
}

async function edit(page, from, to) {
  await paste(page, (await program(page)).replace(from, to));
}

test("the whole course can be read, and solutions that were shown do not count", async () => {
  const page = await visit("", { reducedMotion: "reduce" });
  await choose(page, "Lessons", LESSONS[0].title);
  for (const { title, pages } of LESSONS) {
    for (const [index, { show, task }] of pages.entries()) {
      await settled(page);
      expect(await page.locator(".lesson h2").textContent()).toBe(
        `${title} ${index + 1} of ${pages.length}`,
      );
      expect(await page.getByRole("tab", { selected: true }).getAttribute("id")).toBe(
        `stage-${show.stage}`,
      );
      if (show.kind) expect(await page.locator("#stage").getAttribute("data-kind")).toBe(show.kind);
      if (show.at) expect(await page.locator(".current-step").textContent()).toContain(show.at);
      if (task) {
        await says(page, "Your turn.");
        await page.getByRole("button", { name: "Show a solution" }).click();
        await says(page, "One solution.");
      }
      await page
        .locator(".turn")
        .getByRole("button", { name: /Next|Finish/ })
        .click();
    }
  }
  await page.reload();
  await page.getByRole("button", { name: "Lessons" }).click();
  expect(await page.locator(".course small").count()).toBe(0);
});

test("a task is judged as its answer is typed, and a reload stays in the lesson", async () => {
  const page = await visit();
  await choose(page, "Lessons", "Tail calls");
  await paste(page, (await program(page)).replace("invoke down", "invokeTail down"));
  await page.locator(".task[data-done=true]").waitFor();
  await page.reload();
  await page.locator(".task[data-done=true]").waitFor();
  await page.getByRole("button", { name: "Leave the lesson" }).click();
  expect(await program(page)).toContain("invokeTail");
  expect(await page.locator(".lesson").count()).toBe(0);
});

test("a shown solution does not count after an edit or a reload, and one's own then does", async () => {
  const page = await visit(linkToPage("frames", "overlap"));
  await button(page, "Show a solution").click();
  await edit(page, ") 3", ") 4");
  await says(page, "which is more than");
  await edit(page, ") 4", ")  3");
  await says(page, "One solution.");
  await page.reload();
  await says(page, "One solution.");
  expect(await page.evaluate(() => localStorage.getItem("highwater:tasks"))).toBeNull();
  await button(page, "Try it yourself").click();
  await says(page, "Your turn.");
  await edit(page, ") 1", ") 3");
  await says(page, "✓ Done.");
});

test("a wrong result is shown with its input, and a solved page comes back with its answer", async () => {
  const page = await visit(linkToPage("tail-calls", "accumulator"));
  await edit(page, /invoke count;[^}]*/, "invoke count;\n  ");
  await edit(page, "load<int> done;", "load<int> done; const<int> 1; add<int>;");
  await says(page, "count(0, 0) returns 1. It should return 0.");
  await edit(page, " const<int> 1; add<int>;", "");
  await edit(page, "invoke count;", "const<int> 1; add<int>; invoke count; // mine");
  await says(page, "✓ Done.");

  const later = await page.context().newPage();
  await later.goto(page.url());
  await choose(later, "Lessons", "Tail calls");
  await says(later, "Your turn.");
  await button(later, "Next").click();
  await says(later, "✓ Done.");
  expect(await program(later)).toContain("// mine");
  await button(later, "Start again").click();
  await says(later, "Done before.");
  expect(await program(later)).not.toContain("// mine");
});

test("an answer is judged on the task's method after a click has chosen another", async () => {
  const page = await visit(linkToPage("fixpoints", "result-as-argument"));
  await page.locator(".cm-line", { hasText: "const<int> 2" }).click();
  await expect.poll(() => bound(page)).toContain("4n + 6");
  await page.keyboard.press("End");
  for (const key of ["Backspace", "Backspace", "5", ";"]) await page.keyboard.press(key);
  await says(page, "✓ Done.");
});

test("a task that the first release stored comes back with the draft that did it", async () => {
  const page = await visit();
  const start = sessionAt(
    LESSONS.find(({ id }) => id === "tail-calls"),
    0,
  );
  const text = start.text.replace("invoke down", "invokeTail down");
  const session = { ...start, text, lesson: { id: "tail-calls", page: 0 } };
  await page.evaluate((session) => {
    localStorage.setItem("highwater:tasks", JSON.stringify(["tail-calls:0", "tail-calls:1"]));
    localStorage.setItem("highwater:draft:1-2", JSON.stringify({ saved: 1, session }));
  }, session);
  await page.reload();
  await choose(page, "Lessons", "Tail calls");
  await says(page, "✓ Done.");
  await button(page, "Next").click();
  await says(page, "Done before.");
});

test("on a phone each task is in view together with the editor", async () => {
  const page = await visit("", { viewport: { width: 390, height: 844 } });
  for (const { id, pages } of LESSONS) {
    for (const one of pages.filter(({ task }) => task)) {
      await page.evaluate((link) => (location.hash = link), linkToPage(id, one.id));
      await says(page, one.task.text.slice(0, 12).split(/[`$]/).join(""));
      await page.locator(".task .hint").waitFor();
      const [task, editor, timeline] = await Promise.all(
        [".task", ".editor", ".timeline"].map((part) => page.locator(part).boundingBox()),
      );
      expect(task.y, one.id).toBeGreaterThan(0);
      expect(Math.min(editor.height, timeline.y - editor.y), one.id).toBeGreaterThan(150);
    }
  }
});
