import { NachosError } from "../../lib/support/errors.ts";

/** What the page cannot do, and why. */
export class Refusal extends NachosError<"refusal"> {
  constructor(message: string) {
    super("refusal", message);
  }
}

/** As the command line words it. */
export function messageOf(error: unknown): string {
  if (error instanceof NachosError) return error.message;
  return `internal error: ${String(error).split("\n")[0]}; please report this bug`;
}
