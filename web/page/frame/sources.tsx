import { counted } from "../../../lib/support/text.ts";
import { openEditor } from "../editor/editor.ts";
import { type JSX, useLayoutEffect, useRef } from "../packages.ts";
import { Button } from "../parts/button.tsx";
import { Tabs } from "../parts/tabs.tsx";
import { remarks } from "../state/building.ts";
import { power } from "../state/machine.ts";
import { deleteFile, newFile, openFile, showFile, showPlace, sourceNames } from "../state/projects.ts";
import { DebugBar } from "../views/debugger.tsx";

function Status(): JSX.Element {
  const errors = remarks.value.filter(({ severity }) => severity === "error"), [first] = [...errors, ...remarks.value];
  if (power.value === "debugging") return <span class="quiet">Stop the debugger to edit.</span>;
  if (first === undefined) return <span />;
  const count = counted(errors.length || remarks.value.length, first.severity);
  const label = `${count}. ${first.file && first.line ? `${first.file}:${first.line}: ` : ""}${first.reason}`;
  return <Button label={label} look={`plain ${first.severity}`} action={() => showPlace(first)} />;
}

export function Sources(): JSX.Element {
  const parent = useRef<HTMLDivElement>(null), isDebugging = power.value === "debugging";
  useLayoutEffect(() => openEditor(parent.current!), []);
  return (
    <section class="pane sources" aria-label="Sources">
      <div class="bar">
        <Tabs label="Files" names={sourceNames.value} chosen={openFile.value} choose={showFile} controls="editor" />
        <Button label="New file" icon="plus" look="bare" action={newFile} />
        {sourceNames.value.length > 1 && (
          <Button label="Delete this file" icon="trash" look="bare" action={deleteFile} />
        )}
      </div>
      {isDebugging && <DebugBar />}
      <div id="editor" role="tabpanel" aria-label="Editor" ref={parent} />
      <div class="foot" role="status">
        <Status />
      </div>
    </section>
  );
}
