import { concatBytes } from "../../lib/support/bytes.ts";
import { encodeText } from "../../lib/support/text.ts";
import { HostError, onHost, unlessMissing } from "../host/errors.ts";
import { writeAll } from "../host/output.ts";

const BUFFER_BYTES = 64 * 1024;

/** A file that a run writes bit by bit: a trace, a timeline, the report. Only a small buffer is ever in memory. */
export class OutputFile {
  readonly #path: string;
  readonly #file: Deno.FsFile;
  #pending: Uint8Array[] = [];
  #pendingBytes = 0;

  /** Empties the file at once, so that a wrong path shows before the run and an old result never outlives it. */
  constructor(path: string, imagePath: string | undefined) {
    if (imagePath !== undefined && onHost(path, "write", () => isSameFile(path, imagePath))) {
      throw new HostError(path, "is the image itself; write the output to another file");
    }
    this.#path = path;
    this.#file = onHost(path, "write", () => Deno.openSync(path, { write: true, create: true, truncate: true }));
  }

  write(contents: string | Uint8Array): void {
    const bytes = typeof contents === "string" ? encodeText(contents) : contents;
    this.#pending.push(bytes);
    this.#pendingBytes += bytes.length;
    if (this.#pendingBytes >= BUFFER_BYTES) this.flush();
  }

  flush(): void {
    const bytes = concatBytes(this.#pending);
    this.#pending = [];
    this.#pendingBytes = 0;
    onHost(this.#path, "write", () => writeAll(this.#file, bytes));
  }

  close(): void {
    try {
      this.flush();
    } finally {
      this.#file.close();
    }
  }
}

function isSameFile(path: string, otherPath: string): boolean {
  const [one, other] = [path, otherPath].map((name) => unlessMissing(() => Deno.statSync(name)));
  if (one === undefined || other === undefined) return false;
  // Not every host has inode numbers.
  return one.ino
    ? one.ino === other.ino && one.dev === other.dev
    : Deno.realPathSync(path) === Deno.realPathSync(otherPath);
}
