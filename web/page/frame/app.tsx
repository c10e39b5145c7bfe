import { HelpDialog } from "../dialogs/help.tsx";
import { OpenDialog } from "../dialogs/open.tsx";
import { QuestionDialog } from "../dialogs/question.tsx";
import { SettingsDialog } from "../dialogs/settings.tsx";
import { type JSX, type Signal, signal } from "../packages.ts";
import { Button } from "../parts/button.tsx";
import { Splitter } from "../parts/splitter.tsx";
import { disks } from "../state/disks.ts";
import { dialog, type View } from "../state/layout.ts";
import { dismiss, notices, question } from "../state/notices.ts";
import { projects } from "../state/projects.ts";
import { Console } from "./console.tsx";
import { Header } from "./header.tsx";
import { Inside, shownView } from "./inside.tsx";
import { Sources } from "./sources.tsx";

const DIALOGS = { open: OpenDialog, settings: SettingsDialog, help: HelpDialog };

const sourcesShare = signal(46);
/** The console gives way to the views that need the room. */
const usualShare = signal(38), readingShare = signal(20);
const consoleShares: Partial<Record<View, Signal<number>>> = {
  Disk: signal(26),
  Handout: readingShare,
  Marks: readingShare,
  Schedule: readingShare,
};

function Notices(): JSX.Element {
  return (
    <div class="notices" aria-live="polite">
      {notices.value.map((notice) => (
        <div class={`notice row ${notice.isProblem ? "problem" : ""}`} key={notice.text}>
          <span class="grow">{notice.text}</span>
          <Button label="Dismiss" icon="close" look="bare" action={() => dismiss(notice)} />
        </div>
      ))}
    </div>
  );
}

function StorageWarning(): JSX.Element | null {
  return projects.isRefused.value || disks.isRefused.value
    ? (
      <p class="banner" role="alert">
        This browser will not store your work, so it goes when the page closes. Download your sources and your disk.
      </p>
    )
    : null;
}

function Dialogs(): JSX.Element {
  const Dialog = dialog.value && DIALOGS[dialog.value];
  return (
    <>
      {Dialog && <Dialog close={() => dialog.value = undefined} />}
      {question.value && <QuestionDialog key={question.value.title} {...question.value} />}
    </>
  );
}

export function App(): JSX.Element {
  const consoleShare = consoleShares[shownView.value] ?? usualShare;
  return (
    <>
      <Header />
      <StorageWarning />
      <main style={{ "--sources": `${sourcesShare.value}%`, "--console": `${consoleShare.value}%` }}>
        <Sources />
        <Splitter label="Size of the editor" share={sourcesShare} />
        <div class="machine">
          <Console />
          <Splitter label="Size of the console" share={consoleShare} />
          <Inside />
        </div>
        <Notices />
      </main>
      <Dialogs />
    </>
  );
}
