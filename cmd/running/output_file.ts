import { ByteSink } from "../../lib/support/byte_sink.ts";
import { encodeText } from "../../lib/support/text.ts";
import { HostError, onHost } from "../host/errors.ts";
import { isSameFile } from "../host/files.ts";
import { writeAll } from "../host/output.ts";

const BUFFER_BYTES = 64 * 1024;

/** A file that a run writes bit by bit: a trace, a timeline, the report. Only a small buffer is ever in memory. */
export class OutputFile {
  readonly #path: string;
  readonly #file: Deno.FsFile;
  readonly #pending = new ByteSink();

  /** Empties the file at once, so that a wrong path shows before the run and an old result never outlives it. */
  constructor(path: string, inputPaths: readonly string[]) {
    if (inputPaths.some((input) => isSameFile(path, input))) {
      throw new HostError(path, "is the run's image or input; write the output to another file");
    }
    this.#path = path;
    this.#file = onHost(path, "write", () => Deno.openSync(path, { write: true, create: true, truncate: true }));
  }

  write(contents: string | Uint8Array): void {
    this.#pending.add(typeof contents === "string" ? encodeText(contents) : contents);
    if (this.#pending.length >= BUFFER_BYTES) this.flush();
  }

  flush(): void {
    onHost(this.#path, "write", () => writeAll(this.#file, this.#pending.take()));
  }

  close(): void {
    try {
      this.flush();
    } finally {
      this.#file.close();
    }
  }
}
