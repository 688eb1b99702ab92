import { expect, test } from "vitest";
import { linkTo, visit } from "./fixtures";
import { bound, program, settled } from "./harness";

/** Opens a program, and clicks the first fix under the editor, once for each label. */
async function mend(session, outcome, labels) {
  const page = await visit(linkTo(session), { outcome });
  for (const name of labels) {
    const before = await program(page);
    await page.locator(".errors").getByRole("button", { name }).first().click();
    await expect.poll(() => program(page)).not.toBe(before);
    await page.locator(".result:is([data-status=done], [data-status=broken])").waitFor();
  }
  await settled(page);
  await expect.poll(() => page.locator(".errors").count()).toBe(0);
  return page;
}

test("what is borrowed from Java and other machines is mended by clicks", async () => {
  const text = `// ≤ 😀
class Node { int val }
public static void f(bool b) 1 { load<bool> b; if { call g }; else { } }
void g() 0 { }`;
  const page = await mend({ text }, "broken", ["“object”", "Remove it", "“invoke”", "Remove it"]);
  expect(await program(page)).toBe(`// ≤ 😀
object Node { int val }
void f(bool b) 1 { load<bool> b; if { invoke g } else { } }
void g() 0 { }`);
});

test("a misspelt type is listed with its fix, though the program has a bound", async () => {
  const text = "object Node { int val; Node next }\nvoid f() 0 { new node; pop }";
  const page = await mend({ text, resource: "heap-total" }, "done", ["“Node”"]);
  expect(await bound(page)).toBe("8");
});

test("one click reverses both tests of a loop that was written in the JVM's order", async () => {
  const text = `// ≤ 😀
void up(int i, int n) 2 {
  load<int> i; load<int> n; lt<int>; // i < n, or so it seems: 😀
  while {
    load<int> i; const<int> 1; add<int>; store<int> i;
    load<int> i; load<int> n; lt<int>;
  }
}`;
  const page = await mend({ text, resource: "steps" }, "done", ["Change them"]);
  expect(await program(page)).toBe(text.replaceAll("lt<int>", "gt<int>"));
  expect(await bound(page)).not.toContain("unbounded");
});
