import { DEFAULT_MAX_TICKS, runInSteps } from "../lib/api/run.ts";
import { MAX_SEEDS, Sweeper, type SweepResult } from "../lib/api/sweep.ts";
import { FAIL_ON, type SweepCase } from "../lib/api/sweep_groups.ts";
import type { SweepAnswer } from "../lib/api/sweep_run.ts";
import type { RunReport } from "../lib/kernel/report.ts";
import { type Command, defineCommand } from "./frame/command.ts";
import { JOBS_OPTION } from "./frame/jobs.ts";
import { untilStopped } from "./frame/long_work.ts";
import { oneOf, type OptionValues, wholeNumber } from "./frame/options.ts";
import { DISK_OPTION, imagePath } from "./host/image_file.ts";
import { printLines } from "./host/output.ts";
import { Progress } from "./host/progress.ts";
import { STOPPING } from "./host/signals.ts";
import { withLab } from "./running/lab_flag.ts";
import { diskToCopy, verdictOf } from "./running/on_copies.ts";
import { machineOptionsOf, RUN_OPTIONS, RUN_STATUSES } from "./running/options.ts";
import type { Recorders } from "./running/recorders.ts";
import { RepeatedInput } from "./running/repeated_input.ts";
import { replayCommand } from "./running/replay_command.ts";
import { interruptedReport } from "./running/report_file.ts";
import { ScoutPool } from "./running/scout_pool.ts";
import { groupLines, summaryLines } from "./running/sweep_text.ts";

const { schedule: _, ...RUN_OPTIONS_BUT_SCHEDULE } = RUN_OPTIONS;

const OPTIONS = {
  "seeds": { value: "N", help: "how many schedules, counting from --seed (default: 100, or one with --power-cuts)" },
  "power-cuts": { help: "run each schedule again for every write, with the power cut after it" },
  "fail-on": {
    value: "LIST",
    repeat: true,
    help: "also fail on any of: hang (the tick limit), status (other than 0), difference (between schedules)",
  },
  ...JOBS_OPTION,
  ...DISK_OPTION,
  ...RUN_OPTIONS_BUT_SCHEDULE,
} as const;

export const command: Command = defineCommand({
  usage: "PROGRAM [ARG...]",
  description: `Runs a program on copies of the image, under many schedules or with the power cut at every write. It
    groups the runs by status, output and resulting files, and prints the command that replays each group. The status
    is 1 if a run deadlocked, faulted, left damage or did not start, or if --check saw a race. An interrupted sweep prints what it has.

    Every run gets the same piped input, and ends at 1e9 ticks unless --max-ticks says otherwise. --trace, --timeline,
    --stats and --report describe the first run that failed, or else the first run; the report has the groups too.`,
  examples: [
    "nachos sweep --seeds 500 sh -c 'a ; b'",
    "nachos sweep --power-cuts cp old new",
    "nachos sweep --fail-on hang,status,difference prog",
  ],
  options: OPTIONS,
  operands: [1, Infinity],
  optionsEndAtOperand: true,
  statuses: RUN_STATUSES,
  async run(given, argv) {
    const flags = await withLab(given), path = imagePath(flags.disk);
    return verdictOf(flags, path, [], (recorders) => sweepImage(path, argv, flags, recorders));
  },
});

async function sweepImage(
  path: string,
  argv: readonly string[],
  flags: OptionValues<typeof OPTIONS>,
  recorders: Recorders,
): Promise<RunReport & SweepResult> {
  const options = machineOptionsOf(flags);
  const progress = new Progress("Runs");
  const sweepOptions = {
    ...options,
    seeds: flags.seeds === undefined ? undefined : wholeNumber("--seeds", flags.seeds, 1, MAX_SEEDS),
    powerCuts: flags["power-cuts"],
    failOn: flags["fail-on"].flatMap((list) => list.split(",")).map((word) => oneOf("--fail-on", word, FAIL_ON)),
    onProgress: (done: number, total: number) => progress.update(done, total),
  };
  const disk = await diskToCopy(path, options);

  const input = new RepeatedInput(recorders.sliceTicks);
  const sweeper = new Sweeper(disk, argv, sweepOptions);
  const scouts = new ScoutPool<SweepCase, SweepAnswer>(flags, input, { kind: "sweep", disk, argv, options });
  await untilStopped(sweeper.steps(input, scouts), scouts.atPause);
  scouts.close();
  progress.finish();
  const result = sweeper.result();

  for (const group of result.groups) {
    const [{ seed, powerCutAfter }] = group.cases;
    const replay = replayCommand(path, argv, {
      ...flags,
      seed,
      "power-cut-after": powerCutAfter ?? flags["power-cut-after"],
      "max-ticks": flags["max-ticks"] ?? (group.outcome === "tick-limit" && DEFAULT_MAX_TICKS),
    });
    printLines(groupLines(group, replay + input.redirection, !options.parts?.fileSystem));
  }
  printLines(summaryLines(result, STOPPING.aborted ? sweeper.total : undefined));

  const shown = result.groups.find((group) => group.failed) ?? result.groups[0];
  const watched = shown &&
    await untilStopped(
      runInSteps(disk, argv, { ...options, ...shown.cases[0], ...recorders.listening }, input),
      input.atPause,
    );
  if (watched === undefined) return { ...interruptedReport("the sweep was interrupted"), ...result, ok: false };
  return { ...watched.report, leaks: shown.damage, ...result };
}
