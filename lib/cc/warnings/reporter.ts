// Where the warnings of one run go: to the caller, to the list of errors, or nowhere.

import { countLeading } from "../../support/search.ts";
import {
  CompileError,
  type CompileWarning,
  makeWarning,
  MAX_ERRORS,
  throwAll,
  type Warn,
} from "../source/diagnostics.ts";
import type { SourceFile, SourceOffset } from "../source/source_file.ts";
import type { WarningName } from "../source/warning_names.ts";
import { WarningPolicy } from "./policy.ts";

const MAX_WARNINGS = 100;

export interface ReporterOptions extends Pick<Warn, "libraryHeaders"> {
  /** Flags such as `-Wall`. A wrong one is an `OptionError`. */
  readonly warnings?: readonly string[];
  onWarning(warning: CompileWarning): void;
}

interface Change {
  readonly offset: number;
  readonly policy: WarningPolicy;
  /** What the last `push` saved. */
  readonly saved?: Change;
}

export class Reporter {
  /** For the stages of the compiler. */
  readonly warn: Warn;
  readonly #policy: WarningPolicy;
  readonly #promoted: CompileError[] = [];
  /** For each file, the policies that its pragmas set, in order. */
  readonly #changes = new Map<SourceFile, Change[]>();
  #count = 0;

  constructor(readonly options: ReporterOptions) {
    this.#policy = new WarningPolicy(options.warnings);
    this.warn = Object.assign(this.#report.bind(this), {
      wants: this.#wants.bind(this),
      pragma: this.#pragma.bind(this),
      libraryHeaders: options.libraryHeaders,
    });
  }

  #wants(name: WarningName): boolean {
    const policies = [this.#policy, ...[...this.#changes.values()].flat().map(({ policy }) => policy)];
    return policies.some((policy) => policy.severityOf(name) !== "ignored");
  }

  /** A pragma holds to the end of its own file. That may be read twice, and the first reading counts. */
  #pragma(word: string, flag: string, { file, offset }: SourceOffset): void {
    const changes = this.#changes.get(file) ?? [{ offset: -1, policy: this.#policy }];
    const last = changes.at(-1)!;
    if (offset <= last.offset) return;
    if (word === "push") changes.push({ offset, policy: last.policy, saved: last });
    else if (word === "pop") changes.push({ ...last.saved ?? changes[0], offset });
    else changes.push({ ...last, offset, policy: last.policy.after(word, flag) });
    this.#changes.set(file, changes);
  }

  #report(reason: string, at: SourceOffset, name?: WarningName): void {
    const changes = this.#changes.get(at.file) ?? [];
    const change = changes[countLeading(changes, ({ offset }) => offset < at.offset) - 1];
    const severity = (change?.policy ?? this.#policy).severityOf(name);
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
