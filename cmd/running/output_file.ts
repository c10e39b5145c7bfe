import { ByteSink } from "../../lib/support/byte_sink.ts";
import { encodeText } from "../../lib/support/text.ts";
import { HostError, onHost } from "../host/errors.ts";
import { createHostFile, type HostWriter, isPlainFile, isSameFile } from "../host/files.ts";

const BUFFER_BYTES = 64 * 1024;

/** A file that a run writes bit by bit: a trace, a timeline, the report. Only a small buffer is ever in memory. */
export class OutputFile {
  readonly #file: HostWriter;
  readonly #pending = new ByteSink();

  /**
   * Empties the file at once, so that a wrong path shows before the run and an old result never outlives it.
   * It may be none of `takenPaths`, which need not exist yet.
   */
  constructor(path: string, takenPaths: readonly string[]) {
    const existed = isPlainFile(path);
    const isTaken = (): boolean => isPlainFile(path) && takenPaths.some((taken) => leadsTo(taken, path));
    const refusal = (): HostError => new HostError(path, "the run needs this file for something else; name another");
    if (isTaken()) throw refusal();
    this.#file = createHostFile(path);
    if (existed || !isTaken()) return;
    this.#file.close();
    onHost(path, "remove", () => Deno.removeSync(Deno.realPathSync(path)));
    throw refusal();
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

/** A path that cannot be followed leads nowhere. Whoever opens it will say why. */
function leadsTo(path: string, file: string): boolean {
  try {
    return isSameFile(path, file);
  } catch (error) {
    if (!(error instanceof HostError)) throw error;
    return false;
  }
}
