// Whatever goes wrong ends as one line on standard error and an exit status.
import { SystemError } from "../../lib/support/errno.ts";
import { NachosError, OptionError } from "../../lib/support/errors.ts";
import { outboxEmptied } from "../host/outbox.ts";
import { deliverOutput, printError } from "../host/output.ts";

/** The command line itself is wrong. */
export class UsageError extends NachosError<"usage"> {
  constructor(message: string) {
    super("usage", message);
  }
}

/** Writes a line on standard error, after the command's name. */
export type Warn = (message: string) => void;

export interface Statuses {
  readonly failure: number;
  readonly usage: number;
  /** Called when the command line is refused before the command can run, and so before it can record its failure. */
  onBadLine?(args: readonly string[], error: Error): Promise<void>;
}

export const USUAL_STATUSES: Statuses = { failure: 1, usage: 2 };

let explain: (error: unknown) => string | undefined = () => undefined;

/** For failures that someone else can tell better, as those of a student's code. */
export function explainFailuresWith(explainer: typeof explain): void {
  explain = explainer;
}

/** Runs a command's body and flushes its output. Gives its status, or reports what it threw. */
export async function reportFailure(
  name: string,
  statuses: Statuses,
  body: () => number | void | Promise<number | void>,
): Promise<number> {
  try {
    const status = await body();
    await deliverOutput();
    return status ?? 0;
  } catch (error) {
    if (error instanceof UsageError || error instanceof OptionError) {
      printError(`${name}: ${error.message} (see ${name} --help)`);
      return statuses.usage;
    }
    printError(`${name}: ${explain(error) ?? (error instanceof NachosError ? error.message : describeBug(error))}`);
    return statuses.failure;
  } finally {
    await outboxEmptied();
  }
}

/** For commands that only read: a bad operand is reported, and the rest still get their turn. Gives the status. */
export function forEachOperand(operands: readonly string[], warn: Warn, action: (operand: string) => void): number {
  let status = 0;
  for (const operand of operands) {
    try {
      action(operand);
    } catch (error) {
      if (!(error instanceof SystemError)) throw error;
      warn(error.message);
      status = USUAL_STATUSES.failure;
    }
  }
  return status;
}

function describeBug(error: unknown): string {
  if (Deno.env.get("NACHOS_DEBUG") === "1" && error instanceof Error) return `${error.stack}`;
  return `internal error: ${String(error).split("\n")[0]}; please report this bug (NACHOS_DEBUG=1 shows where it is)`;
}
