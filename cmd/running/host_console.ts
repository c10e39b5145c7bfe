// The host's side of the console, when it is not a terminal: pipes and files.
import type { OutputChannel } from "../../lib/machine/console.ts";
import { onHost } from "../host/errors.ts";
import { inputFrom, standardInput } from "../host/input.ts";
import { writeError, writeOutput } from "../host/output.ts";

export interface HostConsole {
  /** Whether a person types the input. Then the machine runs on while a `read` is pending. */
  readonly isTerminal: boolean;
  write(channel: OutputChannel, bytes: Uint8Array): void;
  /** Some more input, or null for its end. At a terminal that is one entered line, and an end that lasts for one Read. */
  read(): Promise<Uint8Array | null>;
  /** Nobody waits for the pending `read` any more. It must never resolve. */
  cancelRead?(): void;
  close(): void;
}

/** Input from a file, or else from standard input. None is read until a guest asks. */
export function plainConsole(inputPath?: string): HostConsole {
  const file = inputPath === undefined ? undefined : onHost(inputPath, "read", () => Deno.openSync(inputPath));
  const input = file === undefined ? standardInput() : inputFrom(file, inputPath!);
  return {
    isTerminal: false,
    write: (channel, bytes) => channel === "stdout" ? writeOutput(bytes) : writeError(bytes),
    read: input.read,
    close: () => file?.close(),
  };
}
