// The editor shows the open file. Each file keeps its own state, with its undo history and its breakpoints.
import { effect, untracked } from "../packages.ts";
import { remarks } from "../state/building.ts";
import { breakpoints, debugPlace } from "../state/debugging.ts";
import { isDark } from "../state/layout.ts";
import { power } from "../state/machine.ts";
import { openFile, project, sought, writeSources } from "../state/projects.ts";
import { breakpointLines, gutters, layers, lineOf, showRemarks, showStop } from "./marks.ts";
import * as cm from "./packages.ts";

const MOST_REMARKS = 50;

/** `text` is what the project held when the two last agreed. It may differ from the state's in its line ends. */
const opened = new Map<string, { state: cm.EditorState; text: string }>();
const mode = new cm.Compartment();
const keyOf = (file: string): string => `${project.value.id}/${file}`;

function newState(file: string, doc: string): cm.EditorState {
  const key = keyOf(file);
  return cm.EditorState.create({
    doc,
    extensions: [
      gutters(project.value.lab === undefined),
      layers,
      mode.of([]),
      /\.[tj]s$/.test(file) ? cm.typescriptLanguage : /\.[ch]$/.test(file) ? cm.cpp() : [],
      cm.syntaxHighlighting(cm.classHighlighter),
      cm.highlightActiveLineGutter(),
      cm.EditorView.lineWrapping,
      cm.history(),
      cm.indentOnInput(),
      cm.bracketMatching(),
      cm.search({ top: true }),
      cm.keymap.of([...cm.defaultKeymap, ...cm.historyKeymap, ...cm.searchKeymap, cm.indentWithTab]),
      cm.EditorView.contentAttributes.of({ "aria-label": `${file}. Escape and then Tab leaves.`, "tabindex": "0" }),
      cm.EditorView.updateListener.of(({ state, docChanged }) => {
        const text = docChanged ? state.doc.toString() : opened.get(key)!.text;
        opened.set(key, { state, text });
        untracked(() => {
          if (docChanged) writeSources({ [file]: text });
          publishBreakpoints();
        });
      }),
    ],
  });
}

function publishBreakpoints(): void {
  const places = Object.keys(project.value.files).flatMap((file) => {
    const state = opened.get(keyOf(file))?.state;
    return state === undefined ? [] : breakpointLines(state).map((line) => ({ file, line }));
  });
  if (JSON.stringify(places) !== JSON.stringify(breakpoints.value)) breakpoints.value = places;
}

export function openEditor(parent: HTMLElement): void {
  const view = new cm.EditorView({ parent });
  let shownRemarks: unknown, shownMode = "", shownStop: number | undefined, shownSought: unknown;
  effect(() => {
    const file = openFile.value, key = keyOf(file), text = project.value.files[file];
    if (opened.get(key)?.text !== text) opened.set(key, { state: newState(file, text), text });
    const { state } = opened.get(key)!, isNew = view.state !== state;
    if (isNew) view.setState(state);

    // The debugger's lines are those of the text that was compiled.
    const isLocked = power.value === "debugging", wantedMode = `${isLocked} ${isDark.value}`;
    if (isNew || wantedMode !== shownMode) {
      const extensions = [cm.EditorState.readOnly.of(isLocked), cm.EditorView.darkTheme.of(isDark.value)];
      view.dispatch({ effects: mode.reconfigure(extensions) });
    }
    if (remarks.value !== shownRemarks || isNew) {
      showRemarks(view, remarks.value.filter((remark) => remark.file === file).slice(0, MOST_REMARKS));
    }
    const stop = debugPlace.value?.file === file ? debugPlace.value.line : undefined;
    if (isNew || stop !== shownStop) showStop(view, stop);
    if (sought.value !== shownSought && sought.value?.file === file) {
      const { from } = lineOf(view.state, sought.value.line);
      view.dispatch({ selection: { anchor: from }, effects: cm.EditorView.scrollIntoView(from, { yMargin: 80 }) });
    }
    [shownRemarks, shownMode, shownStop, shownSought] = [remarks.value, wantedMode, stop, sought.value];
  });
}
