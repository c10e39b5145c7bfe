// Whole files on the host, other than images.
import { concatBytes, describeSize } from "../../lib/support/bytes.ts";
import { encodeText } from "../../lib/support/text.ts";
import { HostError, onHost, pauseIfNotReady, unlessMissing } from "./errors.ts";
import { outboxEmptied, Outlet, writeAll } from "./outbox.ts";
import { flushOutput, noteWriteFailure, writeError, writeOutput } from "./output.ts";
import { signalsAreCaught } from "./signals.ts";
import { exactFileId, isWindowsNull, mayBeSameFile } from "./windows.ts";

/** Nothing larger fits on a disk or in an address space. The limit also ends a read of /dev/zero. */
const LARGEST_INPUT = 64 * 1024 * 1024;
const CHUNK_BYTES = 64 * 1024;
/** Deno opens these paths only for a program that has every permission, so the streams themselves stand in. */
const STANDARD_STREAM = /^\/dev\/std(in|out|err)$/;

interface Readable {
  readSync(into: Uint8Array): number | null;
}

/** A file that is smaller than `scratch` is read into it, which saves time when there are thousands. */
export function readHostFile(path: string, scratch?: Uint8Array): Uint8Array {
  if (path === "/dev/stdin") return readStandardInput();
  if (isWindowsNull(path)) return new Uint8Array();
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
  const file = createHostFile(path);
  try {
    file.write(typeof contents === "string" ? encodeText(contents) : contents);
  } finally {
    file.close();
  }
}

export interface HostWriter {
  write(bytes: Uint8Array): void;
  close(): void;
}

/** Makes or empties a file. */
export function createHostFile(path: string): HostWriter {
  if (path === "/dev/stdout") return { write: writeOutput, close: flushOutput };
  if (path === "/dev/stderr") return { write: writeError, close() {} };
  if (isWindowsNull(path)) return { write() {}, close() {} };
  const file = onHost(path, "write", () => Deno.openSync(path, { write: true, create: true, truncate: true }));
  const writeNow = (bytes: Uint8Array): void => onHost(path, "write", () => writeAll(file, bytes));
  if (isPlainFile(path)) return { write: writeNow, close: () => file.close() };
  const outlet = new Outlet(file, (error) => noteWriteFailure(path, error));
  return {
    write: (bytes) => signalsAreCaught() ? outlet.send(bytes) : writeNow(bytes),
    close: () => signalsAreCaught() ? void outboxEmptied().then(() => file.close()) : file.close(),
  };
}

/** Whether the name stands for a stream, which the host need not be asked about and may be unable to describe. */
export function isStreamName(path: string): boolean {
  return STANDARD_STREAM.test(path) || isWindowsNull(path);
}

/** Rather than a device, a pipe or nothing. */
export function isPlainFile(path: string): boolean {
  if (isStreamName(path) || /^\/dev\/fd\/\d+$/.test(path)) return false;
  return onHost(path, "write", () => unlessMissing(() => Deno.statSync(path)))?.isFile ?? false;
}

/** Through links too. False if either does not exist. */
export function isSameFile(path: string, otherPath: string): boolean {
  if (isStreamName(path) || isStreamName(otherPath)) return false;
  const [one, other] = [path, otherPath].map((name) =>
    onHost(name, "open", () => unlessMissing(() => Deno.statSync(name)))
  );
  if (one === undefined || other === undefined || !mayBeSameFile(one, other)) return false;
  // Without exact ids, a file that has several names is taken to be the same: the answer guards against overwriting.
  return exactFileId(one) !== undefined || (one.nlink ?? 1) > 1 ||
    Deno.realPathSync(path) === Deno.realPathSync(otherPath);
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

export function refuseIfTooLarge(name: string, size: number): void {
  if (size <= LARGEST_INPUT) return;
  throw new HostError(name, `is larger than ${describeSize(LARGEST_INPUT)}, the most that Nachos can hold`);
}

function readToEnd(name: string, source: Readable, firstBuffer: Uint8Array): Uint8Array {
  const chunks: Uint8Array[] = [];
  for (let total = 0, buffer = firstBuffer;; buffer = new Uint8Array(CHUNK_BYTES)) {
    const chunk = readUpTo(source, buffer);
    chunks.push(chunk);
    refuseIfTooLarge(name, total += chunk.length);
    if (chunk.length < buffer.length) return chunks.length === 1 ? chunk : concatBytes(chunks);
  }
}
