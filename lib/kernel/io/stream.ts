import type { STAT_KINDS } from "../../abi/system_calls.ts";
import { type Errno, SystemError } from "../../support/errno.ts";
import type { Task } from "../../threads/scheduler.ts";

export interface Status {
  readonly kind: keyof typeof STAT_KINDS;
  readonly number: number;
  readonly size: number;
  readonly links: number;
  readonly protection: number;
}

/** Where a Read's bytes go. */
export interface Target {
  readonly size: number;
  fill(bytes: Uint8Array): void;
}

/** Where a Write's bytes come from. A stream that may block takes them piece by piece, and so holds no large copy. */
export interface Source {
  readonly size: number;
  read(offset: number, length: number): Uint8Array;
}

/** What a descriptor leads to: a file, an end of a pipe, or the console. It lacks the methods that it does not allow. */
export interface Stream {
  /** For messages: "a file opened RO". */
  readonly description: string;
  readonly read?: (target: Target) => Task<number>;
  readonly write?: (source: Source) => Task<number>;
  readonly seek?: (position: number) => Task;
  readonly truncate?: (size: number) => Task;
  readonly stat: () => Status | Task<Status>;
  readonly close?: () => void | Task;
}

export function operationOf<Name extends "read" | "write" | "seek" | "truncate">(
  stream: Stream,
  name: Name,
  refusal: Errno,
): NonNullable<Stream[Name]> {
  const operation = stream[name];
  if (operation === undefined) throw new SystemError(refusal, `cannot ${name} ${stream.description}`);
  return operation;
}
