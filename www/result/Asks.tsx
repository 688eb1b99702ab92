/** What more can be asked of a bound: a claim of one's own, and the bytes to reserve. */

import { signal } from "@preact/signals";
import type { JSX } from "preact";
import { useLayoutEffect } from "preact/hooks";
import { reported } from "../state/results";
import { claim, opened, reserve } from "../state/session";
import type { ReserveRequest } from "../wasm/highwater";
import { boundOf } from "./bounds";
import { Claim } from "./Claim";
import { Reserve } from "./Reserve";
import { unitOf } from "./resources";
import { Weights } from "./Weights";

const NO_RANGES: ReserveRequest = { ranges: [], stack: "" };

/** Whether the visitor has asked for the claim's box, which then stays open while it is empty. */
const claiming = signal(false);
/** The box takes the focus when it is asked for, and not each time that it is drawn anew. */
let isJustAsked = false;
/** What was typed in the Reserve panel when it was closed. */
let closedOn = NO_RANGES;

opened.subscribe(() => {
  claiming.value = false;
  closedOn = NO_RANGES;
});

function isClaimOpen(): boolean {
  return claiming.value || claim.value !== "";
}

function toggleClaim(): void {
  claiming.value = isJustAsked = !isClaimOpen();
  claim.value = "";
}

function toggleReserve(): void {
  const shown = reserve.value;
  reserve.value = shown ? null : closedOn;
  closedOn = shown ?? closedOn;
}

/** The buttons that open the panels. */
export function Asks(): JSX.Element {
  return (
    <div class="asks">
      <button class="link" aria-expanded={isClaimOpen()} onClick={toggleClaim}>
        {isClaimOpen() ? "Drop the claim" : "Claim a bound"}
      </button>
      <button
        class="link"
        title="The bytes that this method needs, for ranges of its arguments"
        aria-expanded={reserve.value !== null}
        onClick={toggleReserve}
      >
        Reserve
      </button>
    </div>
  );
}

/** The panels that are open. */
export function Asked(): JSX.Element {
  useLayoutEffect(() => void (isJustAsked = false));
  const answer = reported.value;
  const shown = answer?.report.methods.find(({ name }) => name === answer.method);
  const bound = answer && shown && boundOf(shown, answer.request.resource);
  return (
    <>
      {bound?.resource === "cost" && <Weights />}
      {reserve.value && <Reserve asked={reserve.value} />}
      {shown && bound && isClaimOpen() && (
        <Claim
          method={shown.name}
          resource={bound.resource}
          unit={unitOf(bound.resource, answer.vm.stackUnit)}
          focus={isJustAsked}
          onEdit={() => (claiming.value = true)}
        />
      )}
    </>
  );
}
