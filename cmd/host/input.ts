// Reading that leaves the event loop free, so that a signal is heard while no input comes.
import { concatBytes } from "../../lib/support/bytes.ts";
import { hostError, isNotReady } from "./errors.ts";
import { refuseIfTooLarge } from "./files.ts";
import { hearSignals } from "./signals.ts";
import { readsThroughNode } from "./windows.ts";

const CHUNK_BYTES = 64 * 1024;

export interface Input {
  /** Some more, or null at the end. */
  read(): Promise<Uint8Array | null>;
}

export interface StandardInput extends Input {
  setRaw(raw: boolean): void;
}

/** What has to be there of `process.stdin`. */
export interface NodeTerminal {
  readonly readableEnded: boolean;
  once(event: "data", listener: (bytes: Uint8Array) => void): unknown;
  once(event: "end" | "error", listener: () => void): unknown;
  removeAllListeners(event: string): unknown;
  pause(): unknown;
  resume(): unknown;
  setRawMode(raw: boolean): unknown;
}

export function standardInput(): StandardInput {
  if (readsThroughNode(() => Deno.stdin.isTerminal())) return nodeInput(Reflect.get(globalThis, "process").stdin);
  return { ...inputFrom(Deno.stdin, "standard input"), setRaw: (raw) => Deno.stdin.setRaw(raw) };
}

export function inputFrom(source: Pick<Deno.FsFile, "read">, name: string): Input {
  return {
    async read() {
      for (const chunk = new Uint8Array(CHUNK_BYTES);; await hearSignals()) {
        try {
          const count = await source.read(chunk);
          return count === null ? null : chunk.subarray(0, count);
        } catch (error) {
          if (!isNotReady(error)) throw hostError(name, "read", error);
        }
      }
    },
  };
}

/** The stream flows only while a read is pending, so that keys which nobody asks for stay with the host. */
export function nodeInput(stream: NodeTerminal): StandardInput {
  const read = (): Promise<Uint8Array | null> =>
    new Promise((resolve) => {
      if (stream.readableEnded) return resolve(null);
      const deliver = (bytes?: unknown): void => {
        stream.pause();
        for (const event of ["data", "end", "error"]) stream.removeAllListeners(event);
        resolve(bytes instanceof Uint8Array ? new Uint8Array(bytes) : null);
      };
      stream.once("data", deliver);
      stream.once("end", deliver);
      stream.once("error", deliver);
      stream.resume();
    });
  return { read, setRaw: (raw) => void stream.setRawMode(raw) };
}

export async function wholeStandardInput(): Promise<Uint8Array> {
  const input = standardInput(), chunks: Uint8Array[] = [];
  for (let total = 0, chunk; (chunk = await input.read()) !== null;) {
    refuseIfTooLarge("standard input", total += chunk.length);
    chunks.push(chunk.slice());
  }
  return concatBytes(chunks);
}
