import { Explorer, MAX_PREEMPTIONS, MAX_RUNS } from "../lib/api/explore.ts";
import type { Lessons } from "../lib/api/explore_subject.ts";
import type { ExploreOptions, ExploreResult } from "../lib/api/explore_types.ts";
import { INTERRUPTED, type RunReport } from "../lib/kernel/report.ts";
import { type Command, defineCommand } from "./frame/command.ts";
import { UsageError } from "./frame/failure.ts";
import { JOBS_OPTION } from "./frame/jobs.ts";
import { untilStopped } from "./frame/long_work.ts";
import { type OptionValues, wholeNumber } from "./frame/options.ts";
import { readHostFile } from "./host/files.ts";
import { DISK_OPTION, imagePath } from "./host/image_file.ts";
import { printLines } from "./host/output.ts";
import { Progress } from "./host/progress.ts";
import { STOPPING } from "./host/signals.ts";
import { failureLines, noFailureLines } from "./running/explore_text.ts";
import { withLab } from "./running/lab_flag.ts";
import { diskToCopy, verdictOf } from "./running/on_copies.ts";
import { machineOptionsOf, RUN_OPTIONS, RUN_STATUSES } from "./running/options.ts";
import { RepeatedInput } from "./running/repeated_input.ts";
import { replayCommand } from "./running/replay_command.ts";
import { withoutRun } from "./running/report_file.ts";
import { ScoutPool } from "./running/scout_pool.ts";

const OPTIONS = {
  "runs": { value: "N", help: "how many schedules to try (default: 1000, or with --preemptions all)" },
  "preemptions": { value: "N", help: "try every schedule with at most N pre-emptions" },
  "expect": { value: "FILE", help: "what the output must be" },
  "expect-status": { value: "N", help: "what the status must be, or any (default: 0)" },
  "power-cuts": { value: "CHECKER", help: "also cut the power at every write, reboot, and run this; it must pass" },
  "check": { help: "also fail on a memory error or a data race" },
  "in-kernel": { help: "switch threads inside system calls too" },
  "seed": { value: "N", help: "try other random schedules" },
  "max-ticks": { value: "N", help: "a run that takes longer is a hang (default: 20 times the first, from 5e7 to 1e9)" },
  "report": { value: "FILE", help: "write the answer, and any failure with its steps, as JSON" },
  ...JOBS_OPTION,
  ...DISK_OPTION,
  "frames": RUN_OPTIONS.frames,
  "pager": RUN_OPTIONS.pager,
  "abi": RUN_OPTIONS.abi,
  "calls": RUN_OPTIONS.calls,
  "lab": RUN_OPTIONS.lab,
  "echo": RUN_OPTIONS.echo,
} as const;

type Flags = OptionValues<typeof OPTIONS>;

export const command: Command = defineCommand({
  usage: "PROGRAM [ARG...]",
  description:
    `Looks for a schedule under which a program goes wrong: a fault, a failed assert, a status other than 0, a
    deadlock, a hang, a leak, a damaged disk, or other output than expected. It cuts that schedule down, shows it with a
    column for each thread, and prints the command that replays it. Build with cc -g to see lines and names.

    The status is 0 if nothing was found, and 1 for a failure. The image is never changed, and every run gets the same
    piped input.`,
  examples: [
    "nachos explore counter",
    "nachos explore --preemptions 2 --expect out.txt barrier  # a proof, up to that bound",
    "nachos explore --power-cuts 'verify notes' save notes",
  ],
  options: OPTIONS,
  operands: [1, Infinity],
  optionsEndAtOperand: true,
  statuses: RUN_STATUSES,
  async run(given, argv) {
    const flags = await withLab(given), path = imagePath(flags.disk);
    const { report, expect } = flags, inputs = expect === undefined ? [] : [expect];
    return verdictOf({ report }, path, inputs, ({ sliceTicks }) => exploreImage(path, argv, flags, sliceTicks));
  },
});

async function exploreImage(
  path: string,
  argv: readonly string[],
  flags: Flags,
  sliceTicks: number,
): Promise<RunReport & ExploreResult> {
  const progress = { searching: new Progress("Runs"), shrinking: new Progress("Found a failure; runs to shrink it") };
  const options = searchOptionsOf(flags), input = new RepeatedInput(sliceTicks);
  const disk = await diskToCopy(path, options);
  const onProgress: ExploreOptions["onProgress"] = (done, total, doing) => progress[doing].update(done, total);
  const explorer = new Explorer(disk, argv, { ...options, onProgress }, input);
  const scouts = new ScoutPool<number, Lessons>(flags, input, { kind: "explore", disk, argv, options });
  await untilStopped(explorer.steps(scouts), scouts.atPause);
  scouts.close();
  progress.searching.finish();

  const result = explorer.result(), { failure } = result;
  if (failure === undefined) {
    printLines(noFailureLines(result, options.preemptions, STOPPING.aborted));
    const report = STOPPING.aborted ? withoutRun("interrupted", INTERRUPTED) : withoutRun("exit", 0);
    return { ...report, ...result, ok: !STOPPING.aborted };
  }
  const { result: run, ...told } = failure, { maxTicks, powerCutAfter, schedule } = failure.replay;
  const replay = replayCommand(path, argv, {
    ...flags,
    "seed": flags.pager === "random" ? flags.seed : undefined,
    "max-ticks": maxTicks,
    "power-cut-after": powerCutAfter,
    schedule,
  });
  printLines(failureLines(result.runs, failure, replay + input.redirection));
  const { stdoutBytes: _, ...report } = { ...withoutRun("exit", 1), stdoutBytes: 0, ...run };
  return { ...report, ...result, failure: told };
}

function searchOptionsOf(flags: Flags): ExploreOptions {
  const { runs, preemptions, expect, "expect-status": status } = flags;
  const powerCuts = flags["power-cuts"]?.split(/\s+/).filter((word) => word !== "");
  if (powerCuts?.length === 0) throw new UsageError("--power-cuts takes the program that checks the disk");
  return {
    ...machineOptionsOf(flags),
    runs: runs === undefined ? undefined : wholeNumber("--runs", runs, 1, MAX_RUNS),
    preemptions: preemptions === undefined ? undefined : wholeNumber("--preemptions", preemptions, 0, MAX_PREEMPTIONS),
    expect: expect === undefined ? undefined : readHostFile(expect),
    expectStatus: status === undefined || status === "any"
      ? status
      : wholeNumber("--expect-status", status, -(2 ** 31), 2 ** 31 - 1),
    inKernel: flags["in-kernel"] || undefined,
    powerCuts,
  };
}
