import type { JSX } from "preact";
import { ByHand } from "./chrome/ByHand";
import { Divider, split } from "./chrome/Divider";
import { Files } from "./chrome/Files";
import { Header, WayOut } from "./chrome/Header";
import { Notices } from "./chrome/Notices";
import { Share } from "./chrome/Share";
import { Editor } from "./editor/Editor";
import { Caption } from "./gallery/Caption";
import { Gallery } from "./gallery/Gallery";
import { JavaSource } from "./java/JavaSource";
import { LessonCard } from "./lessons/LessonCard";
import { Lessons } from "./lessons/Lessons";
import { place } from "./lessons/progress";
import { LibraryBar, Methods } from "./library/Methods";
import { Reference } from "./reference/Reference";
import { Aside, Result } from "./result/Result";
import { VmSheet } from "./result/VmSheet";
import { hasOldRepeats } from "./state/repeats";
import { isSheet } from "./state/session";
import { type Sheet, mode, sheet } from "./state/view";
import "./styles/layout.css";
import "./styles/room.css";
import { Stage } from "./timeline/Stage";
import { Timeline } from "./timeline/Timeline";
import { Answers } from "./workbench/Answers";
import { Starters } from "./workbench/Starters";

const SHEETS: Record<Sheet, () => JSX.Element> = {
  examples: Gallery,
  lessons: Lessons,
  drafts: Files,
  share: Share,
  reference: Reference,
  methods: Methods,
  vm: VmSheet,
};

export function App(): JSX.Element {
  const OpenSheet = sheet.value && SHEETS[sheet.value];
  return (
    <>
      {mode.value === "normal" && <Header />}
      <Notices />
      <main style={{ "--split": split.value === null ? undefined : `${split.value}%` }}>
        <section class="source" aria-label="Source" data-old-repeats={hasOldRepeats}>
          {mode.value === "normal" && !isSheet.value && <LibraryBar />}
          {place.value ? (
            <LessonCard {...place.value} />
          ) : isSheet.value ? (
            <Starters />
          ) : (
            <Caption />
          )}
          <JavaSource />
          <Editor />
          {!isSheet.value && <Aside />}
          <Divider />
        </section>
        {isSheet.value ? <Answers /> : <Result />}
        <Stage />
        <Timeline />
        <WayOut />
      </main>
      {OpenSheet && <OpenSheet />}
      <ByHand />
    </>
  );
}
