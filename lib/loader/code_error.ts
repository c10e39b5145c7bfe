import { NachosError } from "../support/errors.ts";

/** A line of loaded code. */
export interface Site {
  readonly file: string;
  /** From 1. */
  readonly line: number;
}

/** A mistake that the loader itself finds in the code, before it runs or while it does. */
export class CodeError extends NachosError<"syntax" | "not-found" | "endless" | "memory" | "forgotten-yield"> {
  override name = "CodeError";

  constructor(code: CodeError["code"], message: string, readonly site?: Site, readonly hint?: string) {
    super(code, message);
  }
}
