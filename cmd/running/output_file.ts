import { ByteSink } from "../../lib/support/byte_sink.ts";
import { encodeText } from "../../lib/support/text.ts";
import { HostError } from "../host/errors.ts";
import { createHostFile, type HostWriter, isSameFile } from "../host/files.ts";

const BUFFER_BYTES = 64 * 1024;

/** A file that a run writes bit by bit: a trace, a timeline, the report. Only a small buffer is ever in memory. */
export class OutputFile {
  readonly #file: HostWriter;
  readonly #pending = new ByteSink();

  /** Empties the file at once, so that a wrong path shows before the run and an old result never outlives it. */
  constructor(path: string, inputPaths: readonly string[]) {
    if (inputPaths.some((input) => isSameFile(path, input))) {
      throw new HostError(path, "is the run's image or input; write the output to another file");
    }
    this.#file = createHostFile(path);
  }

  write(contents: string | Uint8Array): void {
    this.#pending.add(typeof contents === "string" ? encodeText(contents) : contents);
    if (this.#pending.length >= BUFFER_BYTES) this.flush();
  }

  flush(): void {
    this.#file.write(this.#pending.take());
  }

  close(): void {
    try {
      this.flush();
    } finally {
      this.#file.close();
    }
  }
}
