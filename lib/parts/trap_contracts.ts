// The contracts of the pager and of the handlers of system calls, as checks.
import { C_DECLARATORS, SYSTEM_CALLS, type SystemCall } from "../abi/system_calls.ts";
import type { Handler } from "../kernel/calls/handler.ts";
import type { Frames } from "../kernel/memory/replacement.ts";
import type { Parts } from "../kernel/parts.ts";
import type { Task } from "../threads/task.ts";
import { AN_OBJECT, type Guard, isCount, isTask, NO_TASK } from "./guard.ts";

export function guardPager(make: Parts["pager"], guard: Guard): Parts["pager"] {
  return (frames) => {
    const policy = guard.make("its function", () => make(viewOf(frames)));
    return {
      loaded: (frame) => guard.call("loaded", () => policy.loaded?.(frame), { gives: NO_TASK }),
      freed: (frame) => guard.call("freed", () => policy.freed?.(frame), { gives: NO_TASK }),
      victim: () =>
        guard.call("victim", () => policy.victim(), {
          gives: [`a frame from 0 to ${frames.count - 1}`, (frame) => isCount(frame, frames.count - 1)],
        }),
    };
  };
}

/** Only what the interface has, and safe to take apart. */
function viewOf(frames: Frames): Frames {
  return {
    count: frames.count,
    pageIn: (frame) => frames.pageIn(frame),
    isReferenced: (frame) => frames.isReferenced(frame),
    clearReferenced: (frame) => frames.clearReferenced(frame),
    isDirty: (frame) => frames.isDirty(frame),
    random: (limit) => frames.random(limit),
  };
}

export function guardCalls(make: Parts["calls"], guard: Guard): Parts["calls"] {
  return (threads) => {
    const part = guard.make("its function", () => make(threads));
    const handlers = guard.checked("handlers", part.handlers, { gives: AN_OBJECT }), rows = part.rows ?? {};
    for (const [name, row] of Object.entries(rows)) {
      if (!isRow(row)) {
        throw guard.broken(`the row of ${name} needs a number, and up to four parameters of known kinds`);
      }
      if (!Object.hasOwn(handlers, name)) throw guard.broken(`${name} has a row, but no handler`);
      const first = Object.keys(rows).find((other) => rows[other].number === row.number);
      if (first !== name) throw guard.broken(`${first} and ${name} both have the number ${row.number}`);
    }
    return {
      rows,
      handlers: Object.fromEntries(
        Object.entries(handlers).map(([name, handler]) => {
          if (Object.hasOwn(SYSTEM_CALLS, name) || Object.hasOwn(rows, name)) {
            return [name, guarded(name, handler, guard)];
          }
          throw guard.broken(`there is no call ${name} to replace; a new one needs a row`);
        }),
      ),
      processStarted: (process) =>
        guard.call("processStarted", () => part.processStarted?.(process), { gives: NO_TASK }),
      processEnded: part.processEnded &&
        ((process, status) => guard.task("processEnded", () => part.processEnded!(process, status))),
    };
  };
}

function isRow(row: SystemCall): boolean {
  const kinds = Object.values(row?.parameters ?? [undefined]);
  return isCount(row?.number, 2 ** 31 - 1) && kinds.length <= 4 &&
    kinds.every((kind) => Object.hasOwn(C_DECLARATORS, kind));
}

function guarded(name: string, handler: Handler, guard: Guard): Handler {
  return function* (caller, ...args): Task<number> {
    function* serve(): Task<number> {
      const answer = handler(caller, ...args);
      return isTask(answer) ? yield* answer as Task<number> : answer as number;
    }
    return (yield* guard.task(name, serve, { mayRefuse: true, gives: ["a whole number", Number.isInteger] })) | 0;
  };
}
