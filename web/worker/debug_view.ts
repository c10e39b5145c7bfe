// All that the page shows of a debugger that stands still.
import type { DebugValue } from "../../lib/api/debug_types.ts";
import { type Debugger, sessionOf } from "../../lib/api/debugger.ts";
import { unlessRefused } from "../../lib/debug/errors.ts";
import type { DebugView } from "../shared/protocol.ts";

const MOST_FRAMES = 100, MOST_GLOBALS = 40;

/** A thread that waits or aborts is deep in the C library. What its owner wants to see is the line that led there. */
export function selectOwnFrame(debug: Debugger, thread: number): void {
  debug.select(thread);
  debug.select(thread, Math.max(0, debug.frames().findIndex(({ text }) => text !== undefined)));
}

export function viewOf(debug: Debugger, expressions: readonly string[], refusals: readonly string[]): DebugView {
  const session = sessionOf(debug), known = { stop: debug.stop, threads: debug.threads(), refusals };
  const evaluate = (name: string): DebugValue =>
    unlessRefused(() => debug.evaluate(name), ({ message }) => ({ name, type: "", text: `<${message}>` }));
  const watches = expressions.map(evaluate);
  if (!session.hasThread) return { ...known, frames: [], level: 0, locals: [], globals: [], watches };

  const locals = debug.variables();
  let file = session.frame.scope;
  while (file?.parent !== undefined) file = file.parent;
  const globals = (file?.variables ?? [])
    .filter(({ name, fixedAddress }) => fixedAddress !== undefined && !locals.some((local) => local.name === name));
  return {
    ...known,
    thread: session.thread.id,
    frames: debug.frames().slice(0, MOST_FRAMES),
    level: session.level,
    locals,
    globals: globals.slice(0, MOST_GLOBALS).map(({ name }) => evaluate(name)),
    watches,
  };
}
