// System calls that the library's caller supplies, since courses define their own.
import { concatBytes } from "../../support/bytes.ts";
import { encodeText } from "../../support/text.ts";
import type { Task } from "../../threads/scheduler.ts";
import { operationOf } from "../io/stream.ts";
import type { Caller } from "./handler.ts";
import type { CallEntry } from "./numbering.ts";

/** What a custom system call can see and do. A bad address throws a `SystemError`, and so gives the guest -1. */
export interface Guest {
  /** The four argument registers, signed. */
  readonly args: readonly number[];
  /** The id of the calling process. */
  readonly process: number;
  /** Copies bytes out of the caller's memory. */
  readBytes(address: number, length: number): Uint8Array;
  /** Reads a NUL-terminated UTF-8 string of up to 4,096 bytes. */
  readString(address: number): string;
  /** Copies bytes into the caller's memory. */
  writeBytes(address: number, bytes: Uint8Array): void;
  /** Writes to the caller's descriptor 1, wherever that leads, once the call's function has returned. */
  print(text: string | Uint8Array): void;
}

/** A system call of your own. It gives the guest's result (0 if nothing), or throws a `SystemError` for -1. */
export type CustomCall = (guest: Guest) => number | void;

export function customEntry(number: number, call: CustomCall): CallEntry {
  function* handler({ process, memory }: Caller, ...args: number[]): Task<number> {
    const printed: Uint8Array[] = [];
    const result = call({
      args,
      process: process.id,
      readBytes: (address, length) => memory.read(address, length),
      readString: (address) => memory.readText(address),
      writeBytes: (address, bytes) => memory.write(address, bytes),
      print: (text) => printed.push(typeof text === "string" ? encodeText(text) : text.slice()),
    });
    const output = concatBytes(printed);
    if (output.length > 0) {
      const source = {
        size: output.length,
        read: (offset: number, length: number) => output.slice(offset, offset + length),
      };
      yield* process.descriptors.use(1, (stream) => operationOf(stream, "write", "EBADF")(source));
    }
    return Number(result ?? 0) | 0;
  }
  return { name: `call${number}`, parameters: { a0: "int", a1: "int", a2: "int", a3: "int" }, handler };
}
