// Where the warnings of one run go: to the caller, to the list of errors, or nowhere.

import { CompileError, type CompileWarning, makeWarning, MAX_ERRORS, throwAll } from "../source/diagnostics.ts";
import type { Warn } from "../source/diagnostics.ts";
import type { Place } from "../source/source_file.ts";
import type { WarningName } from "../source/warning_names.ts";
import { WarningPolicy } from "./policy.ts";

const MAX_WARNINGS = 100;

export interface ReporterOptions extends Pick<Warn, "libraryHeaders"> {
  /** Flags such as `-Wall`. A wrong one is an `OptionError`. */
  readonly warnings?: readonly string[];
  onWarning(warning: CompileWarning): void;
}

export class Reporter {
  /** For the stages of the compiler. */
  readonly warn: Warn;
  readonly #policy: WarningPolicy;
  readonly #promoted: CompileError[] = [];
  #count = 0;

  constructor(readonly options: ReporterOptions) {
    this.#policy = new WarningPolicy(options.warnings);
    this.warn = Object.assign(this.#report.bind(this), {
      wants: (name: WarningName) => this.#policy.severityOf(name) !== "ignored",
      libraryHeaders: options.libraryHeaders,
    });
  }

  #report(reason: string, at: Place, name?: WarningName): void {
    const severity = this.#policy.severityOf(name);
    if (severity === "error" && this.#promoted.length < MAX_ERRORS) {
      this.#promoted.push(Object.assign(new CompileError(reason, at), { flag: name ? `-Werror=${name}` : "-Werror" }));
    } else if (severity === "warning") {
      if (++this.#count <= MAX_WARNINGS) this.options.onWarning(makeWarning(reason, at, name));
      if (this.#count === MAX_WARNINGS + 1) this.options.onWarning(makeWarning("further warnings are not shown", at));
    }
  }

  /** Does some work, which fails at its end if a warning on the way counted as an error. */
  checked<Result>(work: () => Result): Result {
    try {
      const result = work();
      throwAll(this.#promoted.splice(0));
      return result;
    } catch (error) {
      if (error instanceof CompileError) throwAll([...this.#promoted.splice(0), error]);
      throw error;
    }
  }
}
