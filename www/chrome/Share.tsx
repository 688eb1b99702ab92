import type { JSX } from "preact";
import { encode } from "../links/link";
import { session } from "../state/session";
import { namedPosition } from "../timeline/player";
import { copy } from "../ui/clipboard";
import { Dialog } from "../ui/Dialog";

/** Longer addresses are cut by some mail and chat programs. */
const SAFE_LENGTH = 2000;

/** A link to the session as it is now, or null if it is too large. */
export function permalink(query = ""): string | null {
  const fragment = encode({ ...session.value, position: namedPosition.value });
  return fragment && location.href.replace(/[?#].*/, "") + query + fragment;
}

export function Share(): JSX.Element {
  const [link, embedded] = [permalink(), permalink("?embed")];
  if (link === null || embedded === null) {
    return (
      <Dialog title="Share">
        <p>This program is over 1 MiB, which is too large for a link. Save it as a file instead.</p>
      </Dialog>
    );
  }
  return (
    <Dialog title="Share">
      <p class="hint">
        The link holds the program, your settings and this very step. Nothing is uploaded.
      </p>
      <Field label="Link" value={link} primary />
      {link.length > SAFE_LENGTH && (
        <p class="hint">
          It has {link.length} characters, and some programs cut links that long. A file is safer.
        </p>
      )}
      {location.protocol === "file:" && (
        <p class="hint">
          This page is a file on your disk, so others need their own copy, and the part of the link
          from # on.
        </p>
      )}
      <Field
        label="For slides or a course page"
        value={`<iframe src="${embedded}" title="Highwater" width="1000" height="640" style="max-width: 100%; box-sizing: border-box" allow="clipboard-write"></iframe>`}
      />
    </Dialog>
  );
}

function Field({
  label,
  value,
  primary = false,
}: {
  label: string;
  value: string;
  primary?: boolean;
}): JSX.Element {
  return (
    <>
      <h3 class="label">{label}</h3>
      <div class="actions">
        <input
          type="text"
          readOnly
          aria-label={label}
          value={value}
          onFocus={(event) => event.currentTarget.select()}
        />
        <button
          class={primary ? "primary" : "outlined"}
          autofocus={primary}
          aria-label={`Copy: ${label}`}
          onClick={() => void copy(value, primary ? "Link" : "Code")}
        >
          Copy
        </button>
      </div>
    </>
  );
}
