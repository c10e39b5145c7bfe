// A student's parts and programs, for the machine in this worker, as `--lab` gives them.
import type { MachineOptions } from "../../lib/kernel/options.ts";
import { CompileError } from "../../lib/cc/source/diagnostics.ts";
import { blame } from "../../lib/lab/blame.ts";
import { givenPrograms, studentPrograms } from "../../lib/lab/programs.ts";
import { failureLines, harmless } from "../../lib/lab/report.ts";
import { Submission } from "../../lib/lab/submission.ts";
import { CodeError } from "../../lib/loader/code_error.ts";
import { hardenRealm } from "../../lib/loader/realm.ts";
import { PartError } from "../../lib/parts/part_error.ts";
import { NachosError } from "../../lib/support/errors.ts";
import { systemPrograms } from "../../lib/userland/system.ts";
import { messageOf } from "../shared/messages.ts";
import type { Sources } from "../shared/protocol.ts";
import { openLab } from "./labs.ts";

/** A session has no end, so the count of statements starts again whenever the worker has had a turn. */
const STATEMENTS_AT_A_STRETCH = 500_000_000, RENEW_EVERY_MS = 100;

export interface LoadedLab {
  /** Runs the student's code, and so may throw. */
  options(): Pick<MachineOptions, "parts" | "programs">;
  explain(error: unknown): string;
}

export async function loadLab(name: string, files: Sources, log: (line: () => string) => void): Promise<LoadedLab> {
  const lab = await openLab(name);
  const submission = new Submission(lab, files, (text) => log(() => text().split("\n").map(harmless).join("\n")));
  hardenRealm();
  submission.monitor.begin(STATEMENTS_AT_A_STRETCH);
  setInterval(() => submission.monitor.allow(STATEMENTS_AT_A_STRETCH), RENEW_EVERY_MS);
  return {
    options() {
      const { programs, errors } = studentPrograms(lab, files);
      for (const error of errors.values()) throw error;
      return {
        parts: Object.keys(lab.parts).length > 0 ? submission.parts() : undefined,
        programs: { ...lab.parts.fileSystem && systemPrograms(), ...givenPrograms(lab), ...programs },
      };
    },
    explain(error) {
      const isTheirs = [PartError, CodeError, CompileError].some((kind) => error instanceof kind);
      if (error instanceof NachosError && !isTheirs) return messageOf(error);
      return failureLines(blame(error, submission)).join("\n");
    },
  };
}
