// One pipe of the student's on a stage, with calls that hold it to the rules of the handout.
import {
  type Call,
  decodeText,
  encodeText,
  type Errno,
  type Kit,
  type Parts,
  type Pipe,
  Stage,
  SystemError,
  type Task,
  type World,
} from "nachos/lab";

export const CAPACITY = 4096;
/** A prime, so that a byte from the wrong lap of a ring looks wrong. */
const PERIOD = 251;
/** Leaves room for a pipe that signals once for each byte. */
const MAX_POINTS = 100_000;

export class Bench {
  readonly stage: Stage;
  readonly pipe: Pipe;
  /** What each read has given, in the order in which they returned. */
  readonly pieces: Uint8Array[] = [];
  readonly #newPipe: Parts["pipe"];
  /** Until a text is written, the bytes count up, and each read is checked at once. */
  #isCounting = true;
  #written = 0;
  #read = 0;

  /** The pipe begins with `held` bytes in it. */
  constructor(readonly kit: Kit, readonly world: World, held = 0) {
    this.stage = new Stage(kit, world, held > 0 ? `a pipe that holds ${held} bytes` : "an empty pipe", MAX_POINTS);
    this.#newPipe = kit.parts().pipe!;
    this.pipe = this.#newPipe(world.threads, "the pipe");
    if (held > 0) world.alone(this.write(held).run());
  }

  /** Writes so many bytes that count on from the last. */
  write(size: number): Call {
    return this.#call(`write(${bytes(size)})`, () => this.#write(counting((this.#written += size) - size, size)));
  }

  /** Writes a text, so many times over. */
  writeText(text: string, times = 1): Call {
    this.#isCounting = false;
    const shown = times > 1 ? `${times} times "${text}"` : `"${text}"`;
    return this.#call(`write(${shown})`, () => this.#write(encodeText(text.repeat(times))));
  }

  writeElsewhere(): Call {
    const other = this.#newPipe(this.world.threads, "another pipe");
    return this.#call("write(3 bytes) to another pipe", () => this.#write(encodeText("xyz"), other));
  }

  /** With no `count`, the read may give any but 0. */
  read(size: number, count?: number): Call {
    const text = `read(up to ${size})`;
    return this.#call(text, () => this.#readExpecting(text, size, count));
  }

  /** Reads until so many bytes have come, or with no `total` until the end. */
  readAll(size: number, total?: number): Call {
    const text = `read(up to ${size}) until ${total === undefined ? "it gives 0" : `${bytes(total)} have come`}`;
    return this.#call(text, () => this.#readAll(size, total));
  }

  close(end: "closeReadEnd" | "closeWriteEnd"): Call {
    return this.#call(end, () => this.#watch(end, this.pipe[end]()));
  }

  /** A read or a write of 10 bytes, whose buffer has gone. */
  withoutBuffer(method: "read" | "write"): Call {
    const gone = (): never => {
      throw new SystemError("EFAULT");
    };
    const text = `${method} with a buffer that has gone`;
    const start = (): Task<unknown> => this.#watch(method, this.pipe[method]({ size: 10, fill: gone, read: gone }));
    return this.refused("EFAULT", this.#call(text, start));
  }

  /** The call must throw this. */
  refused(code: Errno, { text, run }: Call): Call {
    const { fail } = this.kit;
    return this.#call(text, function* (): Task {
      try {
        yield* run();
      } catch (error) {
        if (error instanceof SystemError && error.code === code) return;
        throw error;
      }
      fail({ expected: `${text} throws ${code}`, got: "it returns", hint: "Let the error pass: do not catch it." });
    });
  }

  /** What Ctrl-C, or another thread's Exit, does to a thread. */
  interrupt(name: string): Call {
    return this.#call(`tell ${name} to end`, () => {
      this.stage.thread(name).cancel();
      return this.world.threads.step();
    });
  }

  expectSize(size: number): void {
    if (this.pipe.size !== size) this.kit.fail({ expected: `size is ${size}`, got: `size is ${this.pipe.size}` });
  }

  /** What each read has given, as text. */
  get texts(): string[] {
    return this.pieces.map(decodeText).filter((text) => text !== "");
  }

  #call(text: string, start: () => Task<unknown>): Call {
    return {
      text,
      *run(): Task {
        yield* start();
      },
    };
  }

  *#write(content: Uint8Array, pipe: Pipe = this.pipe): Task {
    const size = content.length;
    const read = (offset: number, length: number): Uint8Array => {
      const fits = Number.isInteger(offset) && Number.isInteger(length) && offset >= 0 && length >= 0;
      if (fits && offset + length <= size) return content.slice(offset, offset + length);
      throw new RangeError(`a source of ${bytes(size)} has no ${length} at ${offset}`);
    };
    const count = yield* this.#watch("write", pipe.write({ size, read }));
    if (count !== size) this.kit.fail({ expected: `the write gives ${size}`, got: `it gives ${count}` });
  }

  *#readExpecting(text: string, size: number, expected: number | undefined): Task<number> {
    const count = yield* this.#readOnce(size);
    if (expected === undefined ? count > 0 : count === expected) return count;
    return this.kit.fail({
      expected: `${text} gives ${expected ?? "at least 1"}`,
      got: `it gives ${count}`,
      ...count === 0 && { hint: "0 means that the pipe is empty, and that the writers are gone." },
    });
  }

  *#readAll(size: number, total: number | undefined): Task {
    if (total === undefined) {
      for (let count = 1; count > 0;) count = yield* this.#readOnce(size);
    }
    for (let left = total ?? 0; left > 0;) {
      left -= yield* this.#readExpecting("each read", Math.min(size, left), undefined);
    }
  }

  *#readOnce(size: number): Task<number> {
    const { fail } = this.kit;
    let filled: Uint8Array | undefined;
    const fill = (given: Uint8Array): void => {
      if (!(given instanceof Uint8Array)) throw new TypeError("fill takes a Uint8Array");
      if (given.length > size) throw new RangeError(`fill is given ${bytes(given.length)}, and has room for ${size}`);
      if (filled !== undefined) throw new Error("fill is called twice, and the second call overwrites the first");
      filled = given.slice();
      if (this.#isCounting) this.#checkNext(filled);
    };
    const count = yield* this.#watch("read", this.pipe.read({ size, fill })), piece = filled ?? new Uint8Array();
    if (count !== piece.length) {
      fail({ expected: `read gives the count that it has filled in, ${piece.length}`, got: `it gives ${count}` });
    }
    this.pieces.push(piece);
    this.world.say(`gets ${this.#isCounting || count > 8 ? bytes(count) : JSON.stringify(decodeText(piece))}`);
    return count;
  }

  #checkNext(piece: Uint8Array): void {
    const start = this.#read, unread = this.#written - start;
    if (piece.length > unread) {
      this.kit.fail({ expected: `at most the ${bytes(unread)} still unread`, got: `fill is given ${piece.length}` });
    }
    this.#read += piece.length;
    const at = piece.findIndex((byte, index) => byte !== (start + index) % PERIOD);
    if (at < 0) return;
    const shown = piece.subarray(at, at + 8), right = counting(start + at, shown.length);
    this.kit.fail({
      expected: `the bytes as they were written: from byte ${start + at} on, ${right.join(" ")}`,
      got: `${shown.join(" ")}, at offset ${at} of this read`,
    });
  }

  *#watch<Result>(method: string, task: Task<Result>): Task<Result> {
    const { fail } = this.kit, { heldLocks } = this.world.scheduler.current;
    if (typeof task?.next !== "function") {
      fail({
        expected: `${method} gives a task`,
        got: `it gives ${task}`,
        hint: "Write a * before the method's name.",
      });
    }
    const expectNoLock = (ending: string): void => {
      if (heldLocks.length === 0) return;
      fail({
        expected: `${method} holds no lock when it ${ending}`,
        got: `it still has the lock on ${heldLocks[0].name}`,
        hint: "Release the lock in a finally block, which every way out passes.",
      });
    };
    try {
      const result = yield* task;
      expectNoLock("returns");
      return result;
    } catch (error) {
      if (error instanceof SystemError) expectNoLock(`throws ${error.code}`);
      throw error;
    }
  }
}

function counting(start: number, size: number): Uint8Array {
  const content = new Uint8Array(size);
  for (let at = 0; at < size; at++) content[at] = (start + at) % PERIOD;
  return content;
}

function bytes(count: number): string {
  return count === 1 ? "1 byte" : `${count} bytes`;
}
