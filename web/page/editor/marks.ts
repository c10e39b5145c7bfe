// What is drawn on the text: breakpoints, the debugger's line, and the compiler's remarks.
import type { Remark } from "../../worker/compiling.ts";
import {
  Decoration,
  type Diagnostic,
  type EditorState,
  EditorView,
  type Extension,
  gutter,
  GutterMarker,
  keymap,
  lineNumbers,
  RangeSet,
  setDiagnostics,
  StateEffect,
  StateField,
  WidgetType,
} from "./packages.ts";

const DOT = new class extends GutterMarker {
  override elementClass = "breakpoint";
}();

const setBreakpoints = StateEffect.define<readonly number[]>();
const breakpointField = StateField.define<RangeSet<GutterMarker>>({
  create: () => RangeSet.empty,
  update(dots, { changes, effects, newDoc }) {
    const lines = effects.find((effect) => effect.is(setBreakpoints))?.value as number[] | undefined;
    if (lines === undefined && changes.empty) return dots;
    const starts = lines?.map((line) => newDoc.line(line).from) ??
      positionsOf(dots).map((position) => newDoc.lineAt(changes.mapPos(position, 1)).from);
    return RangeSet.of([...new Set(starts)].map((start) => DOT.range(start)), true);
  },
});

function positionsOf(dots: RangeSet<GutterMarker>): number[] {
  const positions: number[] = [];
  for (const cursor = dots.iter(); cursor.value !== null; cursor.next()) positions.push(cursor.from);
  return positions;
}

export function breakpointLines(state: EditorState): number[] {
  return positionsOf(state.field(breakpointField, false) ?? RangeSet.empty).map((at) => state.doc.lineAt(at).number);
}

function toggleBreakpoint(view: EditorView, position: number): boolean {
  const { number } = view.state.doc.lineAt(position), lines = breakpointLines(view.state), had = lines.includes(number);
  view.dispatch({
    effects: [
      setBreakpoints.of(had ? lines.filter((line) => line !== number) : [...lines, number]),
      EditorView.announce.of(`Breakpoint ${had ? "taken from" : "set on"} line ${number}`),
    ],
  });
  return true;
}

export function gutters(hasBreakpoints: boolean): Extension {
  if (!hasBreakpoints) return lineNumbers();
  const domEventHandlers = {
    mousedown: (view: EditorView, line: { from: number }) => toggleBreakpoint(view, line.from),
  };
  return [
    breakpointField,
    gutter({
      class: "breakpoints",
      renderEmptyElements: true,
      markers: (view) => view.state.field(breakpointField),
      domEventHandlers,
    }),
    lineNumbers({ domEventHandlers }),
    keymap.of([{ key: "F9", run: (view) => toggleBreakpoint(view, view.state.selection.main.head) }]),
  ];
}

class RemarkLine extends WidgetType {
  constructor(readonly remark: Remark) {
    super();
  }

  toDOM(): HTMLElement {
    const { severity, reason } = this.remark;
    const look = { className: `remark ${severity}`, textContent: `${severity}: ${reason}` };
    return Object.assign(document.createElement("div"), look);
  }
}

function decorationLayer() {
  const set = StateEffect.define<RangeSet<Decoration>>();
  const field = StateField.define<RangeSet<Decoration>>({
    create: () => Decoration.none,
    update: (old, { changes, effects }) => effects.find((effect) => effect.is(set))?.value ?? old.map(changes),
    provide: (field) => EditorView.decorations.from(field),
  });
  return { set, field };
}

const remarkLayer = decorationLayer(), stopLayer = decorationLayer();
export const layers: Extension = [remarkLayer.field, stopLayer.field];

export function lineOf({ doc }: EditorState, number: number) {
  return doc.line(Math.max(1, Math.min(number, doc.lines)));
}

export function showRemarks(view: EditorView, remarks: readonly Remark[]): void {
  const { state } = view;
  const underlines = remarks.map(({ severity, reason, line = 1, column = 1 }): Diagnostic => {
    const { from: start, text, to: end } = lineOf(state, line);
    const from = start + [...text].slice(0, column - 1).join("").length;
    return { severity, message: reason, from, to: state.wordAt(from)?.to ?? Math.min(from + 1, end) };
  });
  const lines = remarks.map((remark) =>
    Decoration.widget({ widget: new RemarkLine(remark), block: true, side: 1 }).range(
      lineOf(state, remark.line ?? 1).to,
    )
  );
  view.dispatch(setDiagnostics(state, underlines), { effects: remarkLayer.set.of(Decoration.set(lines, true)) });
}

export function showStop(view: EditorView, line: number | undefined): void {
  const marks = line === undefined ? [] : Decoration.line({ class: "stop-line" }).range(lineOf(view.state, line).from);
  view.dispatch({ effects: stopLayer.set.of(Decoration.set(marks)) });
}
