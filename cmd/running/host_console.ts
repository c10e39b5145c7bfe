// The host's side of the console, when it is not a terminal: pipes and files.
import type { OutputChannel } from "../../lib/machine/console.ts";
import { hostError, onHost, pauseIfNotReady } from "../host/errors.ts";
import { writeError, writeOutput } from "../host/output.ts";

const CHUNK_BYTES = 64 * 1024;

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
  return {
    isTerminal: false,
    write: (channel, bytes) => channel === "stdout" ? writeOutput(bytes) : writeError(bytes),
    read: () =>
      readChunk(file ?? Deno.stdin).catch((error: unknown) => {
        throw hostError(inputPath ?? "standard input", "read", error);
      }),
    close: () => file?.close(),
  };
}

async function readChunk(source: Pick<Deno.FsFile, "read">): Promise<Uint8Array | null> {
  const chunk = new Uint8Array(CHUNK_BYTES);
  for (;;) {
    try {
      const count = await source.read(chunk);
      return count === null ? null : chunk.subarray(0, count);
    } catch (error) {
      pauseIfNotReady(error);
      await new Promise((resolve) => setTimeout(resolve)); // lets a signal in
    }
  }
}
