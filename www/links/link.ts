/** Permalinks: `#v1.<deflated JSON in base64url>.<checksum>`. See docs/links.md. */

import { Inflate, deflateSync, strFromU8, strToU8 } from "fflate";
import { BLANK, type Session } from "../state/session";
import { toSession } from "../state/validate";
import { unescaped } from "./address";
import { checksum } from "./checksum";

const VERSION = 1;

/** The most that a link may inflate to. A short link could otherwise fill the memory. */
export const LINK_BYTES = 1 << 20;

export type Decoded = { session: Session } | { problem: keyof typeof PROBLEMS };

export const PROBLEMS = {
  cut: "This link was cut short, as mail and chat programs sometimes do. Ask for the whole link.",
  damaged: "This link was damaged on its way here: its checksum does not match. Ask for it again.",
  newer: "This link was made by a newer Highwater. Reload the page, or open it where it was made.",
  large: "This link holds more than 1 MiB, which is too much to open. Ask for the file instead.",
};

/** The fragment, with its `#`, or null if the session is too large for a link. */
export function encode(session: Session): string | null {
  const changed = Object.entries(session).filter(
    ([name, value]) =>
      name === "text" || JSON.stringify(value) !== JSON.stringify(Reflect.get(BLANK, name)),
  );
  const json = strToU8(JSON.stringify(Object.fromEntries(changed)));
  if (json.length > LINK_BYTES) return null;
  const base64 = btoa(strFromU8(deflateSync(json, { level: 9 }), true));
  const payload = base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  return `#v${VERSION}.${payload}.${checksum(payload)}`;
}

/** Null if the fragment is not meant as a link at all. */
export function decode(fragment: string): Decoded | null {
  // No link holds any other character, so those are from wrapping, quoting or markup on the way.
  const bare = unescaped(fragment).replace(
    /<wbr\W*?>|&(?:gt|shy|nbsp);|[^\w.\-\u2010-\u2015]/g,
    "",
  );
  // Typesetting makes a dash of one hyphen or of two, and only the checksum can tell which.
  const readings = ["-", "--"].map((dash) =>
    read(bare.replace(/[\u2013\u2014]/g, dash).replace(/[\u2010-\u2015]/g, "-")),
  );
  return readings.find((one) => one && "session" in one) ?? readings[0] ?? null;
}

function read(bare: string): Decoded | null {
  const match = /^v(\d*)(?:\.([^.]*)(?:\.(.*))?)?$/i.exec(bare);
  // The page has no anchors, so a fragment that holds any data is what is left of a link.
  if (!match) return /^v\d|\.[\da-f]{8}|[\w-]{24}/.test(bare) ? { problem: "damaged" } : null;
  const [, version = "", payload = "", tail = ""] = match;
  if (Number(version) > VERSION) return { problem: "newer" };
  if (tail.length < 8) return { problem: "cut" };
  // Whatever follows the checksum is from the sentence that held the link.
  if (tail.slice(0, 8).toLowerCase() !== checksum(payload)) return { problem: "damaged" };
  try {
    const json = inflate(strToU8(atob(payload.replaceAll("-", "+").replaceAll("_", "/")), true));
    if (json === null) return { problem: "large" };
    const session = toSession(JSON.parse(json));
    return session ? { session } : { problem: "damaged" };
  } catch {
    return { problem: "damaged" };
  }
}

/** Inflates a little at a time, to stop as soon as the limit is passed. */
function inflate(bytes: Uint8Array): string | null {
  const SIP = 256;
  const decoder = new TextDecoder();
  let [text, size] = ["", 0];
  const stream = new Inflate((chunk) => {
    size += chunk.length;
    text += decoder.decode(chunk, { stream: true });
  });
  for (let start = 0; start < bytes.length && size <= LINK_BYTES; start += SIP) {
    stream.push(bytes.subarray(start, start + SIP), start + SIP >= bytes.length);
  }
  return size > LINK_BYTES ? null : text;
}
