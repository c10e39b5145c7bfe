// Runs the cases that lab.json gives as data.
import { boot, reportOf } from "../api/boot.ts";
import { Capture } from "../api/capture.ts";
import { Disk, lendImage } from "../api/disk.ts";
import type { MachineOptions } from "../kernel/options.ts";
import type { Outcome, RunReport } from "../kernel/report.ts";
import { inspect } from "../loader/inspect.ts";
import { encodeText } from "../support/text.ts";
import { makeFiles, putFile, wrongFile } from "./case_files.ts";
import type { Case } from "./format.ts";
import type { Complaint } from "./marks.ts";
import { mismatch } from "./patterns.ts";
import { type Built, givenPrograms, studentPrograms } from "./programs.ts";
import type { StepKit } from "./step_kit.ts";
import type { Submission } from "./submission.ts";

const MAX_OUTPUT = 1024 * 1024;
const SHOWN_LINES = 12;
const DISK_SIZE = 2 * 1024 * 1024;

const ENDINGS: Readonly<Record<Outcome, string>> = {
  "exit": "the program ends by itself",
  "halt": "the machine is halted",
  "fault": "the program is ended by a fault",
  "tick-limit": "it is still running at the limit of ticks",
  "deadlock": "every thread waits for ever",
  "power-cut": "the power is cut",
  "interrupted": "it is interrupted",
  "not-started": "the program cannot be started",
};

interface Ran {
  readonly report: RunReport;
  readonly stdout: string;
  readonly stderr: string;
  /** What first went wrong in the dialogue. */
  readonly complaint: Complaint | undefined;
}

export class CaseRunner {
  readonly #submission: Submission;
  #prepared: Built & { readonly disk: Disk } | undefined;

  constructor(submission: Submission) {
    this.#submission = submission;
  }

  /** Each seed is a case of its own, so that a replay runs just the one that failed. */
  add(one: Case, kit: StepKit): void {
    const title = one.title ?? one.run.join(" ");
    kit.case(title, () => this.#judge(one, undefined, kit));
    for (let seed = 1; seed <= (one.seeds ?? 0); seed++) {
      kit.case(`${title}, under seed ${seed}`, () => this.#judge(one, seed, kit));
    }
  }

  #judge(one: Case, seed: number | undefined, kit: StepKit): void {
    const { lab } = this.#submission, { disk: prepared, errors, programs } = this.#prepared ??= this.#prepare();
    const did = describe(one), before = prepared.clone();
    kit.doing(did);
    makeFiles(before, one.files, lab);
    const disk = before.clone(), hasParts = Object.keys(lab.parts).length > 0;
    const ran = converse(disk, one, {
      seed,
      maxTicks: one.maxTicks ?? lab.maxTicks,
      ...hasParts && { parts: kit.parts(), programs },
    });
    const complaint = wrongRun(one, ran) ?? (lab.parts.fileSystem ? undefined : wrongFile(disk, before, one));
    if (complaint === undefined) return;

    const words = [...one.run, one.stdin, ...(one.dialogue ?? []).map(({ type }) => type)].join(" ").split(/[^\w.-]+/);
    const unbuilt = [...errors].find(([path]) => words.includes(path.split("/").at(-1)!));
    if (unbuilt !== undefined) throw unbuilt[1];
    const isShown = complaint.got === inspect(ran.stderr) || ran.stderr === "";
    const stderr = isShown ? [] : ran.stderr.trimEnd().split("\n", SHOWN_LINES).map((line) => line.slice(0, 200));
    const files = Object.keys(one.files ?? {});
    const details = [
      ...files.length > 0 ? [`the disk began with ${files.join(", ")}`] : [],
      ...stderr.length > 0 ? ["on standard error:", ...stderr.map((line) => `  ${line}`)] : [],
    ];
    kit.fail({ did, ...complaint, ...details.length > 0 && { details } });
  }

  /** Programs go on the disk, unless a part of the student's could keep them from loading. */
  #prepare(): Built & { disk: Disk } {
    const { lab, files } = this.#submission, built = studentPrograms(lab, files);
    const programs = { ...givenPrograms(lab), ...built.programs };
    if (Object.keys(lab.parts).length > 0) return { ...built, programs, disk: Disk.format() };
    const size = Object.values(programs).reduce((sum, { length }) => sum + 2 * length, DISK_SIZE);
    const disk = Disk.format({ size: Math.min(2 ** Math.ceil(Math.log2(size)), 16 * DISK_SIZE) });
    for (const [path, bytes] of Object.entries(programs)) putFile(disk, path, bytes, 7);
    return { ...built, programs, disk };
  }
}

function describe({ run, stdin, dialogue = [] }: Case): string {
  const typed = stdin ?? dialogue.map(({ type = "" }) => type).join("");
  const command = run.map((word) => /^[\w./-]+$/.test(word) ? word : inspect(word)).join(" ");
  return `run ${command}${typed === "" ? "" : `, and type ${inspect(typed)}`}`;
}

/** Input is typed only when a program waits for it. After a wrong turn it ends, and the run goes on without. */
function converse(disk: Disk, { run, stdin = "", dialogue }: Case, options: MachineOptions): Ran {
  const output = { stdout: new Capture(MAX_OUTPUT), stderr: new Capture(MAX_OUTPUT) };
  const turns = [...dialogue ?? [{ type: stdin }]], { image, giveBack } = lendImage(disk);
  let seen = 0, lastTyped = "", complaint: Complaint | undefined;
  const takeTurn = (): string => {
    const { expect, type = "" } = turns.shift()!, text = output.stdout.text();
    const what = lastTyped === "" ? "the output before any input" : `the output after ${inspect(lastTyped)}`;
    if (expect !== undefined) complaint ??= mismatch(what, text.slice(seen), expect);
    seen = text.length;
    return lastTyped = type;
  };
  try {
    const kernel = boot(image, [run.map(encodeText)], options, {
      display: (channel, bytes) => output[channel].add(bytes),
      isTerminal: dialogue !== undefined,
    });
    for (let progress; (progress = kernel.advance(Infinity)) !== "finished";) {
      if (progress === "running") continue;
      const typed = turns.length > 0 && complaint === undefined ? takeTurn() : "";
      kernel.console.supply(typed === "" ? null : encodeText(typed));
    }
    while (turns.length > 0) takeTurn();
    return { report: reportOf(kernel), stdout: output.stdout.text(), stderr: output.stderr.text(), complaint };
  } finally {
    giveBack();
  }
}

function wrongRun(one: Case, { report, stdout, stderr, complaint }: Ran): Complaint | undefined {
  const { outcome = "exit", status = report.status, processes = report.processes.length } = one;
  const unless = (holds: boolean, expected: string, got: string): Complaint | undefined =>
    holds ? undefined : { expected, got };
  return unless(report.outcome === outcome, ENDINGS[outcome], ENDINGS[report.outcome]) ?? complaint ??
    (one.stdout === undefined ? undefined : mismatch("the output", stdout, one.stdout)) ??
    (one.stderr === undefined ? undefined : mismatch("standard error", stderr, one.stderr)) ??
    (status === "nonzero"
      ? unless(report.status !== 0, "a status other than 0", "the status 0")
      : unless(report.status === status, `the status ${status}`, `the status ${report.status}`)) ??
    unless(report.processes.length === processes, `${processes} processes in all`, `${report.processes.length}`) ??
    unless(report.leaks.length === 0, "everything is given back", `still in use: ${report.leaks.join(", ")}`);
}
