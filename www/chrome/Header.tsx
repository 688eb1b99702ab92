import type { JSX } from "preact";
import { isSheet } from "../state/session";
import { type Sheet, mode, sheet, toggleTheme } from "../state/view";
import { byHand } from "../ui/clipboard";
import { Icon } from "../ui/Icon";
import { toggleWorkbench } from "../workbench/sheets";
import "./chrome.css";
import { permalink } from "./Share";

export function Header(): JSX.Element {
  return (
    <header class="masthead">
      <h1>
        <svg viewBox="0 0 16 16" aria-hidden="true">
          <path d="M1 15v-4h4v4zm5 0V5h4v10zm5 0V8h4v7z" fill="var(--water)" />
          <path d="M0 2h16v1.4H0z" fill="var(--bound)" />
        </svg>
        Highwater
      </h1>
      <nav aria-label="Open">
        <Opens name="examples">Examples</Opens>
        <Opens name="lessons">Lessons</Opens>
        <button onClick={toggleWorkbench}>{isSheet.value ? "Playground" : "Workbench"}</button>
        <Opens name="reference">Reference</Opens>
        <Opens name="drafts">Files</Opens>
      </nav>
      <div class="tools">
        <Opens name="share">Share</Opens>
        <button onClick={present}>Present</button>
        <button
          class="icon"
          aria-label="Switch between light and dark"
          title="Light or dark"
          onClick={toggleTheme}
        >
          <Icon name="theme" />
        </button>
      </div>
    </header>
  );
}

/** The one control that Present and an embedded page show in place of the header. */
export function WayOut(): JSX.Element | null {
  if (mode.value === "present") {
    return (
      <button
        class="icon way-out"
        aria-label="Leave Present"
        title="Leave Present (Esc)"
        onClick={() => (mode.value = "normal")}
      >
        <Icon name="close" />
      </button>
    );
  }
  if (mode.value !== "embed") return null;
  return (
    <button class="quiet way-out" onClick={openInTab}>
      Open in Highwater
    </button>
  );
}

function openInTab(): void {
  const link = permalink() ?? location.pathname;
  // With `noopener`, a tab that was refused could not be told from one that opened.
  if (window.open(link, "_blank")) return;
  byHand.value = {
    title: "Open in Highwater",
    why: "No tab could be opened: this frame’s `sandbox` needs `allow-popups`. Copy the link into one.",
    text: link,
  };
}

function Opens({ name, children }: { name: Sheet; children: string }): JSX.Element {
  return (
    <button aria-haspopup="dialog" onClick={() => (sheet.value = name)}>
      {children}
    </button>
  );
}

function present(): void {
  mode.value = "present";
  document.getElementById("stage")?.focus();
}
