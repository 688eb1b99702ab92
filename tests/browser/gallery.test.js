import { expect, test } from "vitest";
import { LESSONS } from "../../www/lessons/course";
import { visit } from "./fixtures";
import { choose, paste, program, settled } from "./harness";

test("the whole course can be taken", async () => {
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
        expect(await page.locator(".task").getAttribute("data-done")).toBe("false");
        await page.getByRole("button", { name: "Show a solution" }).click();
        await page.locator(".task[data-done=true]").waitFor();
      }
      await page
        .locator(".turn")
        .getByRole("button", { name: /Next|Finish/ })
        .click();
    }
  }
  await page.reload();
  await page.getByRole("button", { name: "Lessons" }).click();
  expect(await page.locator(".course .complete").count()).toBe(LESSONS.length);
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
