// Standard input for a command that makes many runs. It is read only if a guest asks, and then once for all of them.
import type { Pacing } from "../../lib/api/run.ts";
import type { Progress } from "../../lib/kernel/kernel.ts";
import { wholeStandardInput } from "../host/input.ts";

export class RepeatedInput implements Pacing {
  #bytes: Uint8Array | undefined;

  constructor(readonly ticks: number) {}

  /** What a command that replays one of the runs has to end with. */
  get redirection(): string {
    return this.#bytes === undefined ? "" : this.#bytes.length > 0 ? " < INPUT" : " < /dev/null";
  }

  /** Undefined until some run has asked. */
  get bytes(): Uint8Array | undefined {
    return this.#bytes;
  }

  input(): Uint8Array {
    return this.#bytes!;
  }

  readonly atPause = (pause: Progress): Promise<void> | undefined =>
    pause === "needs-input" && this.#bytes === undefined ? this.#read() : undefined;

  async #read(): Promise<void> {
    this.#bytes = Deno.stdin.isTerminal() ? new Uint8Array() : await wholeStandardInput();
  }
}
