/** For tests: the page's analyser, called directly with a session. */

import { readFileSync } from "node:fs";
import { BLANK } from "../state/session";
import * as wasm from "../wasm/highwater";
import { requestFor } from "./request";

wasm.initSync({ module: readFileSync(new URL("../wasm/highwater_bg.wasm", import.meta.url)) });

export const check = (session) => wasm.check(requestFor({ ...BLANK, ...session }));
export const trace = (session) => wasm.trace(requestFor({ ...BLANK, ...session }));
/** The listing that the page makes of files, given as names with their bytes. */
export function listingOf(files) {
  return new wasm.Files(Object.keys(files), Object.values(files)).contents().program;
}
export const judge = ({ task, answer }) => wasm.judge(task, answer);
export const solve = (session) => wasm.solve(requestFor({ ...BLANK, ...session }));
