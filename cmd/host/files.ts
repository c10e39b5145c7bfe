// Whole files on the host, other than images.
import { concatBytes, describeSize } from "../../lib/support/bytes.ts";
import { HostError, onHost, pauseIfNotReady, unlessMissing } from "./errors.ts";

/** Nothing larger fits on a disk or in an address space. The limit also ends a read of /dev/zero. */
const LARGEST_INPUT = 64 * 1024 * 1024;
const CHUNK_BYTES = 64 * 1024;

interface Readable {
  readSync(into: Uint8Array): number | null;
}

/** A file that is smaller than `scratch` is read into it, which saves time when there are thousands. */
export function readHostFile(path: string, scratch?: Uint8Array): Uint8Array {
  return onHost(path, "read", () => {
    const file = Deno.openSync(path);
    try {
      return readToEnd(path, file, scratch ?? bufferFor(file.statSync().size));
    } finally {
      file.close();
    }
  });
}

export function readStandardInput(): Uint8Array {
  return onHost("standard input", "read", () => readToEnd("standard input", Deno.stdin, bufferFor(0)));
}

export function writeHostFile(path: string, contents: Uint8Array | string): void {
  onHost(path, "write", () => {
    if (typeof contents === "string") Deno.writeTextFileSync(path, contents);
    else Deno.writeFileSync(path, contents);
  });
}

/** Through links too. False if either does not exist. */
export function isSameFile(path: string, otherPath: string): boolean {
  const [one, other] = [path, otherPath].map((name) =>
    onHost(name, "open", () => unlessMissing(() => Deno.statSync(name)))
  );
  if (one === undefined || other === undefined) return false;
  // Not every host has inode numbers.
  return one.ino
    ? one.ino === other.ino && one.dev === other.dev
    : Deno.realPathSync(path) === Deno.realPathSync(otherPath);
}

/** Fills `into`, and gives the part that was filled: less only at the end of the input. */
export function readUpTo(source: Readable, into: Uint8Array): Uint8Array {
  let filled = 0;
  while (filled < into.length) {
    try {
      const count = source.readSync(into.subarray(filled));
      if (count === null) break;
      filled += count;
    } catch (error) {
      pauseIfNotReady(error);
    }
  }
  return into.subarray(0, filled);
}

/** Room to read a file of this size and find its end, or to find that it is too large. */
export function bufferFor(size: number): Uint8Array {
  return new Uint8Array(Math.min(size, LARGEST_INPUT) + 1);
}

function readToEnd(name: string, source: Readable, firstBuffer: Uint8Array): Uint8Array {
  const chunks: Uint8Array[] = [];
  for (let total = 0, buffer = firstBuffer;; buffer = new Uint8Array(CHUNK_BYTES)) {
    const chunk = readUpTo(source, buffer);
    chunks.push(chunk);
    total += chunk.length;
    if (total > LARGEST_INPUT) {
      throw new HostError(name, `is larger than ${describeSize(LARGEST_INPUT)}, the most that Nachos can hold`);
    }
    if (chunk.length < buffer.length) return chunks.length === 1 ? chunk : concatBytes(chunks);
  }
}
