import type { Parts } from "../kernel/parts.ts";
import { NachosError } from "../support/errors.ts";

/** A part that the caller supplied has ended the run. The disk is left as a power cut would leave it. */
export class PartError extends NachosError<"part-threw" | "broken-contract"> {
  /** The name that stack traces show. */
  override name = "PartError";
  /** Its key in `parts`. */
  readonly part: keyof Parts;

  /** Makes the error. For "part-threw", `cause` is what was thrown. */
  constructor(code: PartError["code"], part: keyof Parts, message: string, cause?: unknown) {
    super(code, `parts.${part}: ${message}`);
    this.part = part;
    if (code === "part-threw") this.cause = cause;
  }
}
