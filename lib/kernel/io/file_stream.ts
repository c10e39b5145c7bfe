import { OPEN_MODES } from "../../abi/system_calls.ts";
import { READ, WRITE } from "../../fs/format/header.ts";
import type { OpenFile } from "../../fs/open_file.ts";
import { Lock } from "../../threads/lock.ts";
import type { Scheduler, Task } from "../../threads/scheduler.ts";
import type { BufferBudget } from "./buffer_budget.ts";
import type { Source, Stream, Target } from "./stream.ts";

export type OpenMode = keyof typeof OPEN_MODES;

export const NEEDED_PROTECTION: Readonly<Record<OpenMode, number>> = { RO: READ, RW: READ | WRITE, APPEND: WRITE };

/** Below every lock of the file system. */
const POSITION_LOCK_RANK = 1;

export function openModeOf(number: number): OpenMode | undefined {
  return (Object.keys(OPEN_MODES) as OpenMode[]).find((mode) => OPEN_MODES[mode] === number);
}

/**
 * An open file with its position. Threads and children may share it, so a lock makes each transfer and its move of the
 * position one step. User memory is copied outside the file system, and so outside its locks.
 */
export function fileStream(file: OpenFile, mode: OpenMode, scheduler: Scheduler, budget: BufferBudget): Stream {
  const lock = new Lock(scheduler, "a file position", POSITION_LOCK_RANK);
  let position = 0;

  function* read({ size, fill }: Target): Task<number> {
    const bytes = yield* file.read(position, size);
    fill(bytes);
    position += bytes.length;
    return bytes.length;
  }

  function* write(source: Source): Task<number> {
    const bytes = source.read(0, source.size);
    if (mode === "APPEND") {
      const { count, end } = yield* file.append(bytes);
      position = end;
      return count;
    }
    const count = yield* file.write(position, bytes);
    position += count;
    return count;
  }

  function* seek(to: number): Task {
    yield* lock.acquire();
    position = to;
    lock.release();
  }

  const inTurn = (size: number, transfer: Task<number>): Task<number> => budget.spendOn(size, lock.hold(transfer));

  return {
    description: `a file opened ${mode}`,
    read: mode === "APPEND" ? undefined : (target) => inTurn(target.size, read(target)),
    write: mode === "RO" ? undefined : (source) => inTurn(source.size, write(source)),
    seek,
    truncate: mode === "RO" ? undefined : (size) => file.truncate(size),
    stat: () => file.stat(),
    close: () => file.close(),
  };
}
