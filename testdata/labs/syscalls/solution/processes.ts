import { type CallingProcess, type InterruptibleCondition, type Lock, SystemError } from "nachos";
import type { Task, Threads } from "nachos";
import { DescriptorTable } from "./descriptors.ts";
import { ConsoleStream } from "./stream.ts";

/** All that outlives a process, for as long as its parent may ask. */
interface Fate {
  status?: number;
}

interface Living {
  readonly descriptors: DescriptorTable;
  readonly fate: Fate;
  /** Those that have not been joined. */
  readonly children: Map<number, Fate>;
}

export class Processes {
  readonly #living = new Map<number, Living>();
  readonly #lock: Lock;
  readonly #anyEnded: InterruptibleCondition;

  constructor(threads: Threads) {
    this.#lock = threads.newLock("the statuses");
    this.#anyEnded = threads.newCondition("a child to end", this.#lock);
  }

  descriptorsOf(id: number): DescriptorTable {
    return this.#living.get(id)!.descriptors;
  }

  started({ id, parent }: CallingProcess): void {
    const descriptors = new DescriptorTable(), fate = {};
    for (const channel of parent === 0 ? [0, 1, 2] : []) descriptors.add(new ConsoleStream(channel));
    this.#living.set(id, { descriptors, fate, children: new Map() });
    this.#living.get(parent)?.children.set(id, fate);
  }

  *ended({ id }: CallingProcess, status: number | null): Task {
    const { descriptors, fate } = this.#living.get(id)!;
    yield* descriptors.closeAll();
    yield* this.#lock.acquire();
    this.#living.delete(id);
    fate.status = status ?? 0;
    yield* this.#anyEnded.broadcast();
    yield* this.#lock.release();
  }

  *join(parent: CallingProcess, child: number): Task<number> {
    yield* this.#lock.acquire();
    try {
      const { children } = this.#living.get(parent.id)!, fate = children.get(child);
      if (fate === undefined) throw new SystemError("ECHILD");
      children.delete(child);
      while (fate.status === undefined) yield* this.#anyEnded.waitInterruptibly();
      return fate.status;
    } finally {
      yield* this.#lock.release();
    }
  }
}
