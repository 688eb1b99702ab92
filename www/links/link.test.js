import { deflateSync, strToU8 } from "fflate";
import { expect, test } from "vitest";
import { EXAMPLES } from "../gallery/examples";
import { BLANK } from "../state/session";
import { readAddress } from "./address";
import { checksum } from "./checksum";
import { LINK_BYTES, decode, encode } from "./link";

const FROZEN = {
  text: "int f(int n) 1 { load<int> n; } // π′ ≤ 😀",
  method: "f",
  resource: "depth",
  options: { delay: 1, disjuncts: 3, hull: false, widening: false, tailCalls: true },
  args: ["-123456789012345678901234567890"],
  stackSize: 40,
  piNames: true,
  position: { stage: "fixpoint", offset: 5 },
  example: "odd",
  claim: "3n + 5",
  workbench: "exists k . n = 2k",
};

const EVERYTHING = {
  ...FROZEN,
  framing: {
    axes: { "0 rec(n, m, r)": [0, 2] },
    against: "m",
    showsRule: true,
    fits: true,
    moved: { from: "flow f 3", x: 120, y: 800 },
    toggled: ["jml"],
  },
  weights: "invoke 10",
  vm: "hotspot, reference 8",
  reserve: { ranges: ["n=0..21"], stack: "4096" },
  sources: [{ name: "A.java", text: "class A {}" }],
  lesson: { id: "frames", page: 2 },
};

function linkTo(json) {
  const payload = Buffer.from(deflateSync(strToU8(json))).toString("base64url");
  return `#v1.${payload}.${checksum(payload)}`;
}

test("a link restores every field", () => {
  expect(Object.keys(EVERYTHING).sort()).toEqual(Object.keys(BLANK).sort());
  expect(decode(encode(EVERYTHING))).toEqual({ session: EVERYTHING });
});

// People have these in their slides. Add to the list; never change an entry.
test.each([
  [
    "#v1.bZA7TsQwFEW38vQqEIb5ZMInfBp6GkpEYeKXxMSxo9jRBKJIadkBHQ0rYCPsYVbAEniWENU0ls_xtX3tEQMNATPUNkBxEEd7CCsYwTiprphvwF7CBIsFfM-7-Qt2b5_w8_E-o8CGQuUUby4YOvKu73JiVNSGipVrg3bWYzayMvIFs5VApf1zb_PAOhFY9cZgVkjjSeBWK7Lalv8iSG1upTGcDV1Pk0DZlQwPeLxaJ5v09Oz8Yrlvho8CfZB5fa9fudFmKbDVd7Khv5MYndexXSzHyTL2LvTQOn5yrF4UnvhfUr6TBtm0JgacUryWG6kbpsTCEaQstq6rn8jmFUsatA8eajgBC9ewrnH6BQ.009718d3",
    FROZEN,
  ],
  ["#v1.q1YqSa0oUbJSKsvPTFFI09BUMFCorlWqBQA.6626e946", { ...BLANK, text: "void f() 0 {}" }],
  [
    "#v1.LY7BCsIwEER_JexJoZS0iGjBQ79DPIR0m8a2ScnGKIT8u1vxuDPzZidDxE-EDpK3gxgPRyFFLlDBG62ZIrFjXfIzikaymlYWJh9p87ESAUcM6DSKC3sBCUNC6DIE5Qwyewd3k3XdNvCogKLSM-MneT1D4du_gv6lMji1Mgh9_VRJcdd_lF4Ukej3RYUbFiTybn9gB3bHwBRxelOG6baULw.417f8927",
    {
      weights: "invoke 10",
      vm: "hotspot, reference 8",
      reserve: { ranges: ["n=0..21"], stack: "4096" },
      sources: [{ name: "A.java", text: "class A {}" }],
      lesson: { id: "frames", page: 2 },
    },
  ],
])("frozen link %# still opens", (link, session) => {
  expect(decode(link)).toMatchObject({ session });
});

test("a link cut anywhere says so", () => {
  const link = encode(EVERYTHING);
  for (let length = 2; length < link.length; length++) {
    expect(decode(link.slice(0, length))).toEqual({ problem: "cut" });
  }
});

test("a link with any character changed says so", () => {
  const link = encode(EVERYTHING);
  for (let index = "#v1.".length; index < link.length; index++) {
    const other = link[index] === "a" ? "b" : "a";
    expect(decode(link.slice(0, index) + other + link.slice(index + 1))).toHaveProperty("problem");
  }
});

test("punctuation after a link is ignored", () => {
  expect(decode(`${encode(EVERYTHING)}).`)).toEqual({ session: EVERYTHING });
});

const PAGE = "https://example.org/course/";
const wrapped = (link, joint) => link.match(/.{1,30}/g).join(joint);
const escaped = (link, characters) =>
  link.replace(characters, (one) => `%${one.charCodeAt(0).toString(16)}`);

test.each([
  ["dots, hyphens and underscores escaped", (tail) => escaped(tail, /[._-]/g)],
  ["its # escaped", (tail) => escaped(tail, /#/g)],
  ["its # dropped", (tail) => tail.replace("#", "&")],
  ["its # doubled", (tail) => tail.replace("#", "##")],
  ["all of it escaped twice", (tail) => `?${escaped(escaped(tail.slice(1), /\W/g), /%/g)}`],
  ["its & as in HTML", (tail) => tail.replace("&", "&amp;")],
  ["spaces", (tail) => wrapped(tail, " ")],
  ["escaped line breaks", (tail) => wrapped(tail, "%0D%0A")],
  ["the marks of a quoted reply", (tail) => wrapped(tail, "\n> > ")],
  ["quoted-printable line ends", (tail) => wrapped(tail, "=\r\n")],
  ["invisible breaks", (tail) => wrapped(tail, "\u200b\u00ad<wbr>")],
  ["Markdown's backslashes", (tail) => tail.replace(/[_-]/g, "\\$&")],
  ["dashes for its hyphens", (tail) => tail.replaceAll("-", "\u2013")],
  ["a dash for two hyphens", (tail) => tail.replaceAll("--", "\u2014")],
  ["a tracker after it", (tail) => `${tail}?utm_source=mail&x=1.5`],
  ["a tracker after its escaped #", (tail) => `${escaped(tail, /#/g)}&fbclid=1#_=_`],
])("a link with %s opens, in its mode", (_, respell) => {
  let changed = 0;
  for (const { text } of EXAMPLES) {
    const tail = `?embed&theme=dark${encode({ ...BLANK, text })}`;
    const { page, query, fragment } = readAddress(new URL(PAGE + respell(tail)).href);
    expect([page, query]).toEqual([PAGE, "?embed&theme=dark"]);
    expect(decode(fragment)).toEqual({ session: { ...BLANK, text } });
    changed += Number(respell(tail) !== tail);
  }
  expect(changed).toBeGreaterThan(0);
});

test("what is left of a link is never taken for no link", () => {
  const link = encode(EVERYTHING);
  for (let lost = 1; lost < link.length - 10; lost++)
    expect(decode(`#${link.slice(1 + lost)}`)).toHaveProperty("problem");
  for (const other of [link.toLowerCase(), link.replaceAll(".", ""), link.replace(".", ",")])
    expect(decode(other)).toHaveProperty("problem");
});

test("other fragments are not links, and later versions are named", () => {
  expect(["", "#view", "#_=_"].map(decode)).toEqual([null, null, null]);
  expect(decode("#v2.anything")).toEqual({ problem: "newer" });
});

test("size is limited both ways", () => {
  const text = " ".repeat(LINK_BYTES);
  expect(encode({ ...BLANK, text })).toBeNull();
  expect(decode(linkTo(JSON.stringify({ text })))).toEqual({ problem: "large" });
  const largest = { ...BLANK, text: "≤".repeat(LINK_BYTES / 4) };
  expect(decode(encode(largest))).toEqual({ session: largest });
});

test("fields of the wrong type take their defaults", () => {
  const json = `{"text":"a\\r\\nb","args":["x"],"options":{"delay":-1},"position":7,"method":{}}`;
  expect(decode(linkTo(json))).toEqual({ session: { ...BLANK, text: "a\nb" } });
  expect(decode(linkTo("[1]"))).toEqual({ problem: "damaged" });
  expect(decode(linkTo("{"))).toEqual({ problem: "damaged" });
});

test.each(EXAMPLES)("the link to $id is short", ({ text }) => {
  expect(encode({ ...EVERYTHING, framing: BLANK.framing, text }).length).toBeLessThan(1000);
  expect(encode({ ...EVERYTHING, text }).length).toBeLessThan(1200);
});
