// The console driver, and the three streams that the first process starts with.
import { READ, WRITE } from "../../fs/format/header.ts";
import type { ConsoleDevice, OutputChannel } from "../../machine/console.ts";
import { refusal } from "../../support/errno.ts";
import type { Scheduler } from "../../threads/scheduler.ts";
import type { Task } from "../../threads/task.ts";
import type { Lock } from "../../threads/synchronization.ts";
import type { Threads } from "../../threads/threads.ts";
import { WaitQueue } from "../../threads/wait_queue.ts";
import type { Source, Status, Stream, Target } from "./stream.ts";

/** A long write goes out in pieces, between which its process can be ended. */
const PIECE_BYTES = 128;

export class SynchConsole {
  /** The machine stands still, in mid-call, until the host supplies piped input. */
  pausedForInput = false;
  readonly #device: ConsoleDevice;
  readonly #scheduler: Scheduler;
  readonly #echo: ((line: Uint8Array) => void) | undefined;
  readonly #displayLock: Lock;
  readonly #readers: WaitQueue;

  constructor(device: ConsoleDevice, scheduler: Scheduler, threads: Threads, echo?: (line: Uint8Array) => void) {
    this.#device = device;
    this.#scheduler = scheduler;
    this.#echo = echo;
    this.#displayLock = threads.newLock("the console");
    this.#readers = new WaitQueue(scheduler);
  }

  get wantsInput(): boolean {
    return this.pausedForInput || !this.#readers.isEmpty;
  }

  /** More input from the host, or `null` for its end. */
  supply(bytes: Uint8Array | null): void {
    this.#device.supply(bytes);
    this.#readers.wakeAll();
  }

  /** Descriptors 0, 1 and 2. */
  streams(): Stream[] {
    const status = (protection: number): Status => ({ kind: "console", number: 0, size: 0, links: 0, protection });
    const output = (channel: OutputChannel): Stream => ({
      description: "the console's output",
      write: (source) => this.#write(channel, source),
      stat: () => status(WRITE),
    });
    const input: Stream = {
      description: "the console's input",
      read: (target) => this.#read(target),
      stat: () => status(READ),
    };
    return [input, output("stdout"), output("stderr")];
  }

  *#read({ size, fill }: Target): Task<number> {
    let line: Uint8Array | undefined;
    while ((line = this.#device.peekLine(size)) === undefined) yield* this.#waitForInput();
    fill(line);
    if (line.length > 0) this.#echo?.(line.slice());
    this.#device.receive(line.length, this.#waker());
    yield* this.#scheduler.sleep("the console");
    return line.length;
  }

  /** A person types while the machine runs on. Piped input must arrive at the same tick on every host. */
  *#waitForInput(): Task {
    this.#throwIfCancelled();
    if (this.#device.isTerminal) yield* this.#readers.waitInterruptibly("the keyboard");
    else {
      this.pausedForInput = true;
      yield* this.#scheduler.pause();
      this.pausedForInput = false;
    }
    this.#throwIfCancelled();
  }

  *#write(channel: OutputChannel, { size, read }: Source): Task<number> {
    yield* this.#displayLock.acquire();
    try {
      for (let done = 0; done < size; done += PIECE_BYTES) {
        this.#throwIfCancelled();
        this.#device.send(channel, read(done, Math.min(PIECE_BYTES, size - done)), this.#waker());
        yield* this.#scheduler.sleep("the console");
      }
      return size;
    } finally {
      yield* this.#displayLock.release();
    }
  }

  #waker(): () => void {
    const thread = this.#scheduler.current;
    return () => this.#scheduler.wake(thread);
  }

  #throwIfCancelled(): void {
    if (this.#scheduler.current.cancelled) throw refusal("EINTR");
  }
}
