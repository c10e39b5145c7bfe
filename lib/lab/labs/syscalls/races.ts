// Threads call the handlers side by side, with no machine under them and one small file.
import { type Caller, type CallingProcess, decodeText, encodeText, type FileSystem, type Kit } from "nachos/lab";
import { type OpenFile, type SystemCalls, SystemError, type Task, type World } from "nachos/lab";
import { Bounds } from "./bounds.ts";

const RW = 2, APPEND = 3, FIRST = 3, MOST_OPENED = 3;
const CONTENTS = "abcdef";
/** Each thread has a memory of its own, with the file's name and one buffer. */
const NAME = 8, BUFFER = 16;

interface Move {
  readonly text: string;
  /** Gives the result, as a race's outcomes write it. */
  make(arena: Arena, caller: Caller): Task<string>;
}

function call(text: string, name: string, ...args: number[]): Move {
  return {
    text,
    *make(arena, caller): Task<string> {
      return String(yield* arena.serve(caller, name, args));
    },
  };
}

export const open = call('Open("f", RW)', "Open", NAME, RW);
export const openToAppend = call('Open("f", APPEND)', "Open", NAME, APPEND);
export const close = call(`Close(${FIRST})`, "Close", FIRST);
export const seek = (position: number): Move => call(`Seek(${position}, ${FIRST})`, "Seek", position, FIRST);

export const read = (size: number): Move => ({
  text: `Read(buffer, ${size}, ${FIRST})`,
  *make(arena, caller): Task<string> {
    const count = yield* arena.serve(caller, "Read", [BUFFER, size, FIRST]);
    return count < 0 ? "-1" : JSON.stringify(decodeText(caller.memory.read(BUFFER, count)));
  },
});

export const write = (text: string, id: number = FIRST): Move => ({
  text: `Write("${text}", ${text.length}, ${id})`,
  *make(arena, caller): Task<string> {
    caller.memory.write(BUFFER, encodeText(text));
    return String(yield* arena.serve(caller, "Write", [BUFFER, text.length, id]));
  },
});

/** Child 2 has the file open, so the `Join` that gets its status must find that closed. */
export const join = (id: number): Move => ({
  text: `Join(${id})`,
  *make(arena, caller): Task<string> {
    const status = yield* arena.serve(caller, "Join", [id]);
    if (id === 2 && status !== -1) arena.bounds.expectAllClosed("when Join returns");
    return String(status);
  },
});

export const end = (id: number, status: number): Move => ({
  text: `child ${id} ends with ${status}`,
  *make(arena): Task<string> {
    yield* arena.calls.processEnded!(arena.processes[id - 1], status);
    return "done";
  },
});

export interface Race {
  /** What process 1 does before its threads start. */
  readonly first?: readonly Move[];
  /** Whether it has the children 2 and 3. */
  readonly hasChildren?: boolean;
  readonly threads: readonly (readonly Move[])[];
  /** Each that is right: the results, thread by thread, and then the file if it has changed. */
  readonly outcomes: readonly string[];
}

class Arena {
  readonly bounds: Bounds;
  readonly calls: SystemCalls;
  readonly processes: CallingProcess[] = [0, 1, 1].map((parent, index) => ({
    id: index + 1,
    parent,
    name: "main",
    workingDirectory: "/",
  }));
  contents = CONTENTS;

  constructor(kit: Kit, readonly world: World) {
    this.bounds = new Bounds(kit, true);
    this.calls = this.bounds.calls(world.threads);
  }

  *serve(caller: Caller, name: string, args: readonly number[]): Task<number> {
    try {
      return yield* this.calls.handlers[name](caller, ...args) as Task<number>;
    } catch (error) {
      if (error instanceof SystemError) return -1;
      throw error;
    }
  }

  /** Has only what these calls can need, with arguments that are sound. */
  callerIn(process: CallingProcess): Caller {
    const bytes = new Uint8Array(64), { threads, scheduler } = this.world;
    bytes.set(encodeText("f"), NAME);
    const memory: Partial<Caller["memory"]> = {
      checkReadable() {},
      checkWritable() {},
      read: (address, length) => bytes.slice(address, address + length),
      write: (address, data) => bytes.set(data, address),
      readText: () => "f",
    };
    const fileSystem: Partial<FileSystem> = {
      open: () => this.#slowly(() => this.#opening()),
      stat: () => this.#opening().stat(),
    };
    return { process, threads, thread: scheduler.running, memory, fileSystem } as Partial<Caller> as Caller;
  }

  #opening(): OpenFile {
    const put = (position: number, bytes: Uint8Array): number => {
      const old = this.contents.padEnd(position, "\0");
      this.contents = old.slice(0, position) + decodeText(bytes) + old.slice(position + bytes.length);
      return bytes.length;
    };
    return {
      read: (position, length) => this.#slowly(() => encodeText(this.contents.slice(position, position + length))),
      write: (position, bytes) => this.#slowly(() => put(position, bytes)),
      append: (bytes) => this.#slowly(() => ({ count: put(this.contents.length, bytes), end: this.contents.length })),
      truncate: (size) => this.#slowly(() => void (this.contents = this.contents.padEnd(size, "\0").slice(0, size))),
      stat: () =>
        this.#slowly(() => ({ kind: "file", number: 1, size: this.contents.length, links: 1, protection: 6 })),
      close: () => this.#slowly(() => {}),
    };
  }

  /** A call of the file system is one step, and other threads can get in on either side. */
  *#slowly<Result>(action: () => Result): Task<Result> {
    yield* this.world.threads.step();
    const result = action();
    yield* this.world.threads.step();
    return result;
  }
}

export function race(kit: Kit, title: string, { first = [], hasChildren, threads, outcomes }: Race): void {
  const show = (moves: readonly Move[]): string => moves.map(({ text }) => text).join(", ");
  const names = threads.map((_, index) => "ABCD"[index]);
  const did = [
    `the file f is "${CONTENTS}"`,
    ...hasChildren ? ["process 1 has the children 2 and 3, and 2 has f open"] : [],
    ...first.length > 0 ? [show(first)] : [],
    "side by side, in process 1:",
    ...threads.map((moves, index) => `  ${names[index]}: ${show(moves)}`),
  ].join("\n");
  kit.search(title, (world) => {
    kit.doing(did);
    const arena = new Arena(kit, world), [parent, child] = arena.processes;
    for (const process of hasChildren ? arena.processes : [parent]) arena.calls.processStarted?.(process);
    if (hasChildren) world.alone(open.make(arena, arena.callerIn(child)));
    for (const move of first) world.alone(move.make(arena, arena.callerIn(parent)));

    const results = threads.map((): string[] => []);
    function* act(moves: readonly Move[], own: string[]): Task {
      const caller = arena.callerIn(parent);
      for (const move of moves) {
        world.say(move.text);
        own.push(yield* move.make(arena, caller));
        world.say(`gets ${own.at(-1)}`);
        yield* world.threads.step();
      }
    }
    threads.forEach((moves, index) => world.start(names[index], act(moves, results[index])));
    world.run();

    const changed = arena.contents === CONTENTS ? [] : [`f is ${JSON.stringify(arena.contents)}`];
    const got = [...results.map((own, index) => `${names[index]} ${own.join(" ")}`), ...changed].join(", ");
    if (!outcomes.includes(got)) kit.fail({ expected: `the results ${outcomes.join("\nor ")}`, got });
    for (let id = FIRST; id < FIRST + MOST_OPENED; id++) {
      world.alone(arena.serve(arena.callerIn(parent), "Close", [id]));
    }
    arena.bounds.expectAllClosed("once its descriptors are");
  }, { runs: 100 });
}
