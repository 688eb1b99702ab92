import { beforeAll, expect, test } from "vitest";
import { linkTo, visit } from "./fixtures";
import { bound, program, settled } from "./harness";
import { compile } from "./javac";

const SOURCE = `class Walk {
  Walk next;
  static native boolean keep(Walk p);
  static native int less(int n);
  static int kept(Walk p) { return p == null || !keep(p) ? 0 : 1 + kept(p.next); }
  static int down(int n) { return n <= 0 ? 0 : 1 + down(less(n)); }
}
`;

let listing;
beforeAll(
  () => ({ listing } = compile({ "Walk.java": SOURCE }, ["-c", "-p", "-l"], ["-g"])) && null,
);

test.each([
  ["Walk.kept", "", "contract Walk.keep pure\n"],
  ["Walk.kept", "contract Walk.keep depth 1 // é\n", "contract Walk.keep depth 1, pure // é\n"],
  ["Walk.down", "", "contract Walk.less ensures result < arg0\n"],
])("the hint's button gives %s a bound, after %j", async (method, before, after) => {
  const page = await visit(linkTo({ text: listing + before, method, resource: "depth" }));
  expect(await bound(page)).toContain("no bound");
  await page.getByRole("button", { name: "Add this contract" }).click();
  await expect.poll(() => bound(page)).not.toContain("no bound");
  await settled(page);
  expect(await page.getByRole("button", { name: "Add this contract" }).count()).toBe(0);
  expect((await program(page)).slice(-after.length)).toBe(after);
});

test("a clause that the contract has already is shown, and not written twice", async () => {
  const text = `${listing}contract Walk.keep depth 3, pure\n`;
  const page = await visit(linkTo({ text, method: "Walk.kept", resource: "calls:Walk.down" }));
  await page.getByRole("button", { name: "Add a contract for Walk.keep" }).click();
  await page.keyboard.type("1");
  await expect.poll(() => bound(page)).toBe("0");
  expect(await program(page)).toContain("contract Walk.keep depth 1, pure\n");
});
