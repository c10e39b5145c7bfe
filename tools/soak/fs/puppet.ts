// The calls of the proofs, as the system calls of a real process: the host's side of ../guests/puppet.S.

import { OPEN_MODES, SYSTEM_CALLS, type SystemCallName } from "../../../lib/abi/system_calls.ts";
import { READ, WRITE } from "../../../lib/fs/format/header.ts";
import { viewOf, wordsToBytes } from "../../../lib/support/bytes.ts";
import { decodeText, encodeText } from "../../../lib/support/text.ts";
import type { Guest } from "../../../mod.ts";
import {
  bytesResult,
  type Call,
  DONE,
  type HandleCall,
  type PathCall,
  REFUSED,
  type Result,
  statusResult,
} from "../../../lib/lab/files/mod.ts";

/** It yields to let the process make one system call, and is resumed when that has returned. */
export type Steps<T> = Generator<void, T, Guest>;

// Offsets in the process's memory. They are odd, so that arguments lie across pages.
const [FIRST_PATH, SECOND_PATH, BUFFER] = [121, 1021, 2044];
/** More than any test disk holds. */
const BUFFER_BYTES = 40_000;

const [READ_WRITE_SLOT, APPEND_SLOT] = [0, 1];

/** The nearest call that is one system call. A descriptor either appends or seeks, so each kind has its slot. */
export function asSystemCall(call: Call): Call {
  switch (call.name) {
    case "open":
      return { ...call, needed: call.slot === APPEND_SLOT ? WRITE : READ | WRITE };
    case "append":
      return { ...call, slot: APPEND_SLOT };
    case "read":
    case "write":
      return { ...call, slot: READ_WRITE_SLOT };
    default:
      return call;
  }
}

export class Puppet {
  #guest: Guest;
  readonly #memory: number;
  readonly #descriptors = new Map<number, number>();

  constructor(guest: Guest) {
    this.#guest = guest;
    this.#memory = guest.args[1];
  }

  *perform(call: Call): Steps<Result> {
    const buffer = this.#memory + BUFFER;
    if (call.name === "space") return yield* this.#call("DiskSpace", [buffer], () => String(this.#word(1)));
    if (call.name === "pathOf") {
      return yield* this.#call("Getcwd", [buffer, BUFFER_BYTES], (length) => decodeText(this.#bytes(length)));
    }
    return "path" in call ? yield* this.#byPath(call, buffer) : yield* this.#byHandle(call, buffer);
  }

  *exit(): Steps<void> {
    yield* this.#call("Exit", [0]);
  }

  *#byPath(call: PathCall, buffer: number): Steps<Result> {
    const path = this.#place(FIRST_PATH, encodeText(call.path + "\0"));
    switch (call.name) {
      case "create":
      case "chmod":
        return yield* this.#call(call.name === "create" ? "Create" : "Chmod", [path, call.protection]);
      case "rename":
      case "link": {
        const to = this.#place(SECOND_PATH, encodeText(call.to + "\0"));
        return yield* this.#call(call.name === "link" ? "Link" : "Rename", [path, to]);
      }
      case "stat":
        return yield* this.#call("Stat", [path, buffer], () => this.#status());
      case "readDir":
        return yield* this.#call(
          "ReadDir",
          [path, buffer, BUFFER_BYTES],
          (length) => `[${decodeText(this.#bytes(length)).split("\0").slice(0, -1)}]`,
        );
      case "open":
        if (this.#descriptors.has(call.slot)) return REFUSED;
        return yield* this.#call("Open", [path, call.needed & READ ? OPEN_MODES.RW : OPEN_MODES.APPEND], (id) => {
          this.#descriptors.set(call.slot, id);
          return DONE;
        });
      default: {
        const names = { mkdir: "Mkdir", remove: "Remove", rmdir: "Rmdir", chdir: "Chdir" } as const;
        return yield* this.#call(names[call.name], [path]);
      }
    }
  }

  *#byHandle(call: HandleCall, buffer: number): Steps<Result> {
    const id = this.#descriptors.get(call.slot) ?? -1;
    if ("position" in call) yield* this.#call("Seek", [call.position, id]);
    switch (call.name) {
      case "read": {
        const size = Math.min(call.length, BUFFER_BYTES);
        return yield* this.#call("Read", [buffer, size, id], (count) => bytesResult(this.#bytes(count)));
      }
      case "write":
      case "append":
        return yield* this.#call("Write", [this.#place(BUFFER, call.bytes), call.bytes.length, id], String);
      case "truncate":
        return yield* this.#call("Truncate", [id, call.size]);
      case "fstat":
        return yield* this.#call("FStat", [id, buffer], () => this.#status());
      case "close":
        this.#descriptors.delete(call.slot);
        return yield* this.#call("Close", [id]);
    }
  }

  *#call(name: SystemCallName, args: number[], describe: (result: number) => Result = () => DONE): Steps<Result> {
    this.#place(0, wordsToBytes([SYSTEM_CALLS[name].number, ...args]));
    this.#guest = yield;
    const [result] = this.#guest.args;
    return result === -1 ? REFUSED : describe(result);
  }

  #place(offset: number, bytes: Uint8Array): number {
    this.#guest.writeBytes(this.#memory + offset, bytes);
    return this.#memory + offset;
  }

  #bytes(length: number): Uint8Array {
    return this.#guest.readBytes(this.#memory + BUFFER, length);
  }

  #word(index: number): number {
    return viewOf(this.#bytes(4 * index + 4)).getInt32(4 * index, true);
  }

  #status(): Result {
    const [kind, , size, links, protection] = [0, 1, 2, 3, 4].map((index) => this.#word(index));
    return statusResult({ kind: kind === 1 ? "file" : "directory", size, links, protection });
  }
}
