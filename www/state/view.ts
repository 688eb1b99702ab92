/** How the page is shown. None of this is part of a link's fragment. */

import { effect, signal } from "@preact/signals";
import { readAddress } from "../links/address";
import { load, store } from "./storage";

export type Mode = "normal" | "present" | "embed";
export type Sheet = "examples" | "lessons" | "drafts" | "share" | "reference" | "methods" | "vm";

const query = new URLSearchParams(readAddress(location.href).query);

export const mode = signal<Mode>(
  query.has("embed") ? "embed" : query.has("present") ? "present" : "normal",
);

/** The dialog that is open. */
export const sheet = signal<Sheet | null>(null);

/** The type that the VM's sheet draws, and a length in case it is an array. */
export const layout = signal<{ type: string; length: number } | null>(null);

/** Null follows the system. */
const theme = signal(
  [query.get("theme"), load("theme")].find((name) => name === "light" || name === "dark") ?? null,
);

export function toggleTheme(): void {
  const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  const next = (theme.value ?? system) === "dark" ? "light" : "dark";
  theme.value = next === system ? null : next;
  store("theme", theme.value);
}

effect(() => {
  document.documentElement.dataset.mode = mode.value;
  document.documentElement.dataset.theme = theme.value ?? "system";
});
