// The host's failures, put in the same words as our own: the thing, the cause, the way out.
import { ImageError } from "../../lib/fs/image_error.ts";
import { NachosError } from "../../lib/support/errors.ts";
import { escapeText } from "../../lib/support/text.ts";
import { showPath, whyAllAccess } from "./windows.ts";

export class HostError extends NachosError<"host"> {
  constructor(path: string, problem: string) {
    super("host", `${path === "" ? '""' : showPath(path)}: ${problem}`);
  }
}

const WAYS_OUT: readonly (readonly [cause: RegExp, wayOut: string])[] = [
  [/no such file|cannot find|not a directory/, "check the path"],
  [/denied|not permitted/, "check the permissions of the file and its folder"],
  [/read-only/, "work in a folder that can be written"],
  [/no space|quota|not enough space/, "free some space on the host"],
  [/is a directory/, "name a file"],
  [/exists/, "choose another name"],
];

/** `verb` completes "cannot ...". */
export function hostError(path: string, verb: string, error: unknown): unknown {
  if (error instanceof NachosError || !(error instanceof Error)) return error;
  if (/^Requires all access/i.test(error.message)) return new HostError(path, `cannot ${verb}: ${whyAllAccess()}`);
  const cause = escapeText(error.message.split(/\.? \(os error|: /)[0].toLowerCase());
  const wayOut = WAYS_OUT.find(([pattern]) => pattern.test(cause))?.[1];
  return new HostError(path, `cannot ${verb}: ${cause}${wayOut === undefined ? "" : `; ${wayOut}`}`);
}

/** Runs calls to the host about one path, and turns their failure into a HostError. */
export function onHost<Result>(path: string, verb: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw hostError(path, verb, error);
  }
}

/** The result, or undefined if the path that the action uses does not exist. */
export function unlessMissing<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return undefined;
    throw error;
  }
}

/** A pipe that our parent made non-blocking (Node does) fails where it should wait. */
export function isNotReady(error: unknown): boolean {
  return error instanceof Deno.errors.WouldBlock || error instanceof Deno.errors.Interrupted;
}

/** Throws any other error. */
export function pauseIfNotReady(error: unknown): void {
  if (!isNotReady(error)) throw error;
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
}

/** The library knows only bytes, so its complaints about an image lack the file's name. */
export function withImageName(path: string, error: unknown): unknown {
  return error instanceof ImageError ? new HostError(path, error.message) : error;
}
