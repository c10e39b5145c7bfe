// Errors that are the input's fault. Anything else that is thrown is a bug in Nachos, and must show.

/** The base of every error that Nachos throws on purpose. `code` is stable; the message is for people. */
export class NachosError<Code extends string = string> extends Error {
  /** A stable name for the kind of failure. */
  readonly code: Code;

  /** Makes an error with a stable code and a one-line message. */
  constructor(code: Code, message: string) {
    super(message);
    this.code = code;
  }

  /** The name that stack traces show. */
  override name = "NachosError";
}

/** An option that is out of range or unknown. */
export class OptionError extends NachosError<"bad-option"> {
  /** The name that stack traces show. */
  override name = "OptionError";

  /** Makes the error from a message that names the option and its range. */
  constructor(message: string) {
    super("bad-option", message);
  }
}
