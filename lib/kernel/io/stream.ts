import type { STAT_KINDS } from "../../abi/system_calls.ts";
import { type Errno, refusal } from "../../support/errno.ts";
import type { Task } from "../../threads/task.ts";

export interface Status {
  readonly kind: keyof typeof STAT_KINDS;
  readonly number: number;
  readonly size: number;
  readonly links: number;
  readonly protection: number;
}

/** Where a `Read`'s bytes go. */
export interface Target {
  /** The most that it takes; at least 1. */
  readonly size: number;
  /** Copies the bytes to the start of the caller's buffer. Throws EFAULT if that has gone meanwhile. */
  fill(bytes: Uint8Array): void;
}

/** Where a `Write`'s bytes come from. A stream that may block takes them piece by piece, and so holds no large copy. */
export interface Source {
  /** How many there are; at least 1. */
  readonly size: number;
  /** A copy of some of them. Throws EFAULT if the caller's buffer has gone meanwhile. */
  read(offset: number, length: number): Uint8Array;
}

export type Operation = "read" | "write" | "seek" | "truncate";

/** What a descriptor leads to: a file, an end of a pipe, or the console. It lacks the methods that make no sense. */
export interface Stream {
  /** For messages: "a file opened RO". */
  readonly description: string;
  /** What it could do, but may not. */
  readonly forbidden?: readonly Operation[];
  /** Where the next transfer begins, if it can seek. */
  readonly position?: number;
  read?(target: Target): Task<number>;
  write?(source: Source): Task<number>;
  seek?(position: number): Task;
  truncate?(size: number): Task;
  stat(): Status | Task<Status>;
  close?(): Task;
}

export function requireOperation<Name extends Operation>(
  stream: Stream,
  name: Name,
  otherwise: Errno,
): asserts stream is Stream & Required<Pick<Stream, Name>> {
  if (stream[name] === undefined || stream.forbidden?.includes(name)) {
    throw refusal(otherwise, `cannot ${name} ${stream.description}`);
  }
}
