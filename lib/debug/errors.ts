import { NachosError } from "../support/errors.ts";

/** A request that the debugger cannot carry out, such as a name that is not in scope. Nothing has changed. */
export class DebuggerError extends NachosError<"debugger-refusal"> {
  /** The name that stack traces show. */
  override name = "DebuggerError";

  /** Makes the error from a one-line message. */
  constructor(message: string) {
    super("debugger-refusal", message);
  }
}

/** The fallback, for an expression that has no value at the moment or needs damaged debugging information. */
export function unlessRefused<T>(answer: () => T, fallback: (error: NachosError) => T): T {
  try {
    return answer();
  } catch (error) {
    if (error instanceof NachosError) return fallback(error);
    throw error;
  }
}
