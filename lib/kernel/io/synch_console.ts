// The console driver, and the three streams that the first process starts with.
import { READ, WRITE } from "../../fs/format/header.ts";
import type { ConsoleDevice, OutputChannel } from "../../machine/console.ts";
import { SystemError } from "../../support/errno.ts";
import { Lock } from "../../threads/lock.ts";
import type { Scheduler, Task } from "../../threads/scheduler.ts";
import { WaitQueue } from "../../threads/wait_queue.ts";
import type { Source, Status, Stream, Target } from "./stream.ts";

/** A long write goes out in pieces, between which its process can be ended. */
const PIECE_BYTES = 128;
/** No other lock is ever held with this one. */
const DISPLAY_LOCK_RANK = 1;

export class SynchConsole {
  /** The machine stands still, in mid-call, until the host supplies piped input. */
  pausedForInput = false;
  readonly #device: ConsoleDevice;
  readonly #scheduler: Scheduler;
  readonly #echo: ((line: Uint8Array) => void) | undefined;
  readonly #displayLock: Lock;
  readonly #readers: WaitQueue;

  constructor(device: ConsoleDevice, scheduler: Scheduler, echo?: (line: Uint8Array) => void) {
    this.#device = device;
    this.#scheduler = scheduler;
    this.#echo = echo;
    this.#displayLock = new Lock(scheduler, "the console", DISPLAY_LOCK_RANK);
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
      write: (source) => this.#displayLock.hold(this.#write(channel, source)),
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
    if (this.#device.isTerminal) return yield* this.#readers.waitInterruptibly("the keyboard");
    this.#throwIfCancelled();
    this.pausedForInput = true;
    yield* this.#scheduler.pause();
    this.pausedForInput = false;
  }

  *#write(channel: OutputChannel, { size, read }: Source): Task<number> {
    for (let done = 0; done < size; done += PIECE_BYTES) {
      this.#throwIfCancelled();
      this.#device.send(channel, read(done, Math.min(PIECE_BYTES, size - done)), this.#waker());
      yield* this.#scheduler.sleep("the console");
    }
    return size;
  }

  #waker(): () => void {
    const thread = this.#scheduler.current;
    return () => this.#scheduler.makeReady(thread);
  }

  #throwIfCancelled(): void {
    if (this.#scheduler.current.cancelled) throw new SystemError("EINTR");
  }
}
