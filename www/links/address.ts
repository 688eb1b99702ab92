/** Finds the query and the link in an address that mail and chat programs may have respelled. */

export interface Address {
  /** Up to the query. */
  page: string;
  /** With its `?`, or empty. */
  query: string;
  /** With its `#`, or empty. */
  fragment: string;
}

/** A link whose `#` has been dropped, so that it became part of the query. */
const BARE_LINK = /v\d+\.[\w-]{4}/;

export function readAddress(href: string): Address {
  const [, page = "", search = "", hash = ""] = /^([^?#]*)([^#]*)([^]*)$/.exec(href) ?? [];
  const plain = unescaped(search).replaceAll("&amp;", "&");
  const start = plain.includes("#") ? plain.indexOf("#") : plain.search(BARE_LINK);
  // A fragment that is a link itself is the later word: it was pasted over the other.
  if (start < 0 || /^#v\d/.test(hash))
    return { page, query: plain.split("#")[0] ?? "", fragment: hash };
  const query = plain.slice(0, start).replace(/[?&]$/, "");
  return { page, query, fragment: `#${plain.slice(start).replace(/^#/, "")}` };
}

/** Undoes percent-encoding, which each redirecting service on the way may have applied once more. */
export function unescaped(text: string): string {
  const once = text.replace(/(?:%[\da-f]{2})+/gi, (run) =>
    new TextDecoder().decode(Uint8Array.from(run.slice(1).split("%"), (hex) => parseInt(hex, 16))),
  );
  return once.replace(/%(?:25)*([\da-f]{2})/gi, (_, hex: string) =>
    String.fromCharCode(parseInt(hex, 16)),
  );
}
