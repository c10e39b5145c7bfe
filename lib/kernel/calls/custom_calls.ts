// System calls that the library's caller supplies, since courses define their own.
import { ByteSink } from "../../support/byte_sink.ts";
import { OptionError } from "../../support/errors.ts";
import { encodeText } from "../../support/text.ts";
import type { Task } from "../../threads/task.ts";
import { requireOperation } from "../io/stream.ts";
import type { KernelCaller } from "./handler.ts";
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

/**
 * A system call of your own. It gives the guest's result (0 if nothing), or throws a `SystemError` for -1. It cannot be
 * asynchronous, and `guest` serves only until it returns.
 */
export type CustomCall = (guest: Guest) => number | void;

export function customEntry(number: number, call: CustomCall, option = `systemCalls[${number}]`): CallEntry {
  function* handler(caller: KernelCaller, ...args: number[]): Task<number> {
    const { result, printed } = invoke(call, option, caller, args);
    if (printed.length > 0) yield* print(caller, printed);
    return result;
  }
  return { name: `call${number}`, row: { parameters: { a0: "int", a1: "int", a2: "int", a3: "int" } }, handler };
}

/** Writes the kernel's own bytes to the caller's descriptor 1. */
function* print({ process }: KernelCaller, bytes: Uint8Array): Task {
  const entry = process.descriptors.get(1);
  requireOperation(entry.stream, "write", "EBADF");
  entry.retain();
  try {
    yield* entry.stream.write({ size: bytes.length, read: (offset, length) => bytes.slice(offset, offset + length) });
  } finally {
    yield* entry.release();
  }
}

function invoke(
  call: CustomCall,
  name: string,
  { process, memory }: KernelCaller,
  args: readonly number[],
): { result: number; printed: Uint8Array } {
  const printed = new ByteSink();
  let hasReturned = false;
  // Afterwards the process may be gone.
  const whileServing = <Args extends unknown[], T>(action: (...args: Args) => T) => (...args: Args): T => {
    if (hasReturned) throw new OptionError(`${name} uses its guest after it has returned`);
    return action(...args);
  };
  try {
    const result: unknown = call({
      args,
      process: process.id,
      readBytes: whileServing((address, length) => memory.read(address, length)),
      readString: whileServing((address) => memory.readText(address)),
      writeBytes: whileServing((address, bytes) => memory.write(address, bytes)),
      print: whileServing((text) => printed.add(text instanceof Uint8Array ? text : encodeText(text))),
    });
    if (result instanceof Promise) throw new OptionError(`${name} is asynchronous, but a run cannot wait for it`);
    return { result: Number(result ?? 0) | 0, printed: printed.take() };
  } finally {
    hasReturned = true;
  }
}
