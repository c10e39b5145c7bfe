// What a form may use while it serves one call. It goes through the run's own handlers, so one that was replaced is
// used under every course's names.
import type { SystemCallName } from "../abi/system_calls.ts";
import { callerFor } from "../kernel/calls/dispatch.ts";
import type { KernelCaller } from "../kernel/calls/handler.ts";
import type { Numbering } from "../kernel/calls/numbering.ts";
import { UserMemory } from "../kernel/memory/user_memory.ts";
import type { Process } from "../kernel/process/process.ts";
import { concatBytes } from "../support/bytes.ts";
import { refusal } from "../support/errno.ts";
import { encodeText } from "../support/text.ts";
import type { Task } from "../threads/task.ts";
import { type Neighbours, resultOf } from "./form.ts";
import { LENT, type RunState } from "./run_state.ts";

export class Service {
  constructor(
    readonly caller: KernelCaller,
    readonly native: Numbering,
    readonly course: Neighbours,
    readonly state: RunState,
  ) {}

  real(name: SystemCallName, ...args: number[]): Task<number> {
    return this.#call(this.caller, name, args);
  }

  /** As `real`, while the caller seems to have these bytes at `LENT`. The call may read and change them. */
  lending(bytes: Uint8Array, name: SystemCallName, ...args: number[]): Task<number> {
    const { system, thread, process } = this.caller;
    return this.#call(callerFor(system, thread, new LentMemory(process, bytes)), name, args);
  }

  /** Makes a call whose first argument is this name. */
  withName(text: Uint8Array, name: SystemCallName, ...rest: number[]): Task<number> {
    return this.lending(concatBytes([text, new Uint8Array(1)]), name, LENT, ...rest);
  }

  print(text: string | Uint8Array): Task<number> {
    const bytes = typeof text === "string" ? encodeText(text) : text;
    return this.lending(bytes, "Write", LENT, bytes.length, 1);
  }

  /** A string that is given with its length. Callers miscount, so a NUL ends it too. */
  counted(address: number, length: number): Uint8Array {
    if (length < 0) throw refusal("EINVAL", "negative length");
    const { memory } = this.caller;
    return length > 0 && memory.readTerminated(address, length - 1) || memory.read(address, length);
  }

  #call(caller: KernelCaller, name: SystemCallName, [a0 = 0, a1 = 0, a2 = 0, a3 = 0]: number[]): Task<number> {
    return resultOf(this.native.named(name)!.handler(caller, a0, a1, a2, a3));
  }
}

/** A process's memory, and some bytes of ours beyond it. */
class LentMemory extends UserMemory {
  readonly #own: UserMemory;
  readonly #bytes: Uint8Array;

  constructor({ space, memory }: Process, bytes: Uint8Array) {
    super(space, () => {});
    this.#own = memory;
    this.#bytes = bytes;
  }

  override checkReadable(address: number, length: number): void {
    if (this.#lent(address, length) === undefined) this.#own.checkReadable(address, length);
  }

  override read(address: number, length: number): Uint8Array {
    return this.#lent(address, length)?.slice() ?? this.#own.read(address, length);
  }

  override checkWritable(address: number, length: number): void {
    if (this.#lent(address, length) === undefined) this.#own.checkWritable(address, length);
  }

  override write(address: number, bytes: Uint8Array): void {
    const lent = this.#lent(address, bytes.length);
    if (lent === undefined) this.#own.write(address, bytes);
    else lent.set(bytes);
  }

  override readTerminated(address: number, limit: number): Uint8Array | undefined {
    if (address !== LENT) return this.#own.readTerminated(address, limit);
    const end = this.#bytes.indexOf(0);
    return end >= 0 && end <= limit ? this.#bytes.slice(0, end) : undefined;
  }

  #lent(address: number, length: number): Uint8Array | undefined {
    const start = address - LENT, end = start + length;
    return start >= 0 && length >= 0 && end <= this.#bytes.length ? this.#bytes.subarray(start, end) : undefined;
  }
}
