/** Damaged links with a right checksum, so that the damage reaches the inflater and the fields. */

import { deflateSync, strToU8 } from "fflate";
import { expect, test } from "vitest";
import { BLANK } from "../state/session";
import { checksum } from "./checksum";
import { PROBLEMS, decode, encode } from "./link";

const ROUNDS = 2000 * Number(process.env.HIGHWATER_SCALE ?? 1);

const SESSION = {
  ...BLANK,
  text: "int f(int n) 1 { load<int> n; load<int> n; add<int> } // π′ ≤ 😀",
  args: ["-12"],
  lesson: { id: "frames", page: 2 },
  sources: [{ name: "A.java", text: "class A {}" }],
};

const ODD = [null, true, -1, 0.5, 2 ** 53, "", "\ud800", "1e9", [], [[]], [null], {}, { text: 1 }];

/** Whole numbers below a limit, by the minimal standard generator. */
function seeded(seed) {
  let state = (seed * 7919 + 1) % 2147483647;
  return (limit) => (state = (state * 48271) % 2147483647) % limit;
}

function damagedBytes(bytes, below) {
  const damaged = Array.from(bytes);
  for (let count = below(3); count >= 0; count--)
    damaged.splice(below(damaged.length + 1), below(3), ...(below(3) ? [below(256)] : []));
  return Uint8Array.from(below(8) ? damaged : damaged.slice(0, below(bytes.length)));
}

function damagedFields(value, below) {
  if (below(12) === 0) return ODD[below(ODD.length)];
  if (value === null || typeof value !== "object") return value;
  const fields = Object.entries(value).map(([name, part]) => [name, damagedFields(part, below)]);
  return Array.isArray(value) ? fields.map(([, part]) => part) : Object.fromEntries(fields);
}

function linkOf(bytes) {
  const payload = Buffer.from(bytes).toString("base64url");
  return `#v1.${payload}.${checksum(payload)}`;
}

test("a damaged link is refused, or gives a session that a link restores", () => {
  let opened = 0;
  for (let seed = 0; seed < ROUNDS; seed++) {
    const below = seeded(seed);
    const json = strToU8(JSON.stringify(seed % 3 === 0 ? damagedFields(SESSION, below) : SESSION));
    const packed = deflateSync(seed % 3 === 1 ? damagedBytes(json, below) : json);
    const { session, problem } = decode(
      linkOf(seed % 3 === 2 ? damagedBytes(packed, below) : packed),
    );
    if (session) expect(decode(encode(session)), `seed ${seed}`).toEqual({ session });
    else expect(PROBLEMS, `seed ${seed}`).toHaveProperty(problem);
    opened += Number(Boolean(session));
  }
  expect(opened / ROUNDS).toBeGreaterThan(0.2);
  expect(opened / ROUNDS).toBeLessThan(0.7);
}, 600_000);

test("a link that would fill the memory is refused before its end is read", () => {
  const spaces = deflateSync(new Uint8Array(8 << 20).fill(32));
  const torn = spaces.map((byte, index) => (index > spaces.length / 2 ? 255 : byte));
  expect(decode(linkOf(torn))).toEqual({ problem: "large" });
  expect(decode(linkOf(deflateSync(strToU8("[".repeat(1e6)))))).toEqual({ problem: "damaged" });
});
