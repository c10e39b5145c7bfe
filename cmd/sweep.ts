import { Disk } from "../lib/api/disk.ts";
import { DEFAULT_MAX_TICKS, runWithInput } from "../lib/api/run.ts";
import { MAX_SEEDS, type SweepCase, type SweepGroup, type SweepResult, sweepWith } from "../lib/api/sweep.ts";
import { counted, escapeText, quoteText } from "../lib/support/text.ts";
import { type Command, defineCommand } from "./frame/command.ts";
import { wholeNumber } from "./frame/options.ts";
import { namingImage } from "./host/disk_file.ts";
import { readStandardInput } from "./host/files.ts";
import { DISK_OPTION, imagePath, readImage } from "./host/image_file.ts";
import { print, printLines } from "./host/output.ts";
import { Progress } from "./host/progress.ts";
import { machineOptionsOf, RUN_OPTIONS, RUN_STATUSES } from "./running/options.ts";
import { Recorders } from "./running/recorders.ts";

/** The options that shape a run, and so belong in the command that replays it. */
const SHAPING = ["quantum", "frames", "pager", "abi", "max-ticks", "power-cut-after"] as const;
const SHOWN_CASES = 8;
const SHOWN_CHANGES = 8;
const SHOWN_CHARACTERS = 300;

export const command: Command = defineCommand({
  usage: "PROGRAM [ARG...]",
  description: `Runs a program on copies of the image, under many schedules or with the power cut at every write. It
    groups the runs by status, output and resulting files, and prints the command that replays each group. The status
    is 1 if a run deadlocked, faulted, left damage or did not start.

    Every run gets the same piped input, and ends at 1e9 ticks unless --max-ticks says otherwise. --trace, --timeline,
    --stats and --report describe the first run that failed, or else the first run; the report has the groups too.`,
  examples: ["nachos sweep --seeds 500 sh -c 'a ; b'", "nachos sweep --power-cuts cp old new"],
  options: {
    "seeds": { value: "N", help: "how many schedules, counting from --seed (default: 100, or one with --power-cuts)" },
    "power-cuts": { help: "run each schedule again for every write, with the power cut after it" },
    ...DISK_OPTION,
    ...RUN_OPTIONS,
  },
  operands: [1, Infinity],
  optionsEndAtOperand: true,
  statuses: RUN_STATUSES,
  async run(flags, argv) {
    const path = imagePath(flags.disk);
    const report = await Recorders.around(flags, [path], async (recorders) => {
      const options = machineOptionsOf(flags);
      const seeds = flags.seeds === undefined ? undefined : wholeNumber("--seeds", flags.seeds, 1, MAX_SEEDS);
      const image = await readImage(path);
      const progress = new Progress("Runs");
      let input: Uint8Array | undefined;
      const readInput = (): Uint8Array => input ??= Deno.stdin.isTerminal() ? new Uint8Array() : readStandardInput();

      return namingImage(path, () => {
        const disk = Disk.fromBytes(image);
        const result = sweepWith(
          disk,
          {
            ...options,
            seeds,
            powerCuts: flags["power-cuts"],
            onProgress: (done, total) => progress.update(done, total),
          },
          (copy, which) => runWithInput(copy, argv, { ...options, ...which }, readInput),
        );
        progress.finish();

        const shaping = SHAPING.flatMap((name) => flags[name] === undefined ? [] : [`--${name}`, flags[name]]);
        const common = ["--disk", path, "--snapshot", ...shaping, ...flags.echo ? ["--echo"] : []];
        const redirection = input === undefined ? "" : input.length > 0 ? " < INPUT" : " < /dev/null";
        for (const group of result.groups) {
          printLines(groupLines(group, replayCommand(group, common, argv) + redirection));
        }
        print(summaryOf(result));

        const shown = result.groups.find((group) => group.failed) ?? result.groups[0];
        const watched = { ...options, ...shown.cases[0], ...recorders.listening };
        const { outcome, status, stats, processes } = runWithInput(disk, argv, watched, readInput);
        return { outcome, status, stats, processes, leaks: shown.damage, ...result };
      });
    });
    return report.ok ? 0 : 1;
  },
});

function replayCommand(
  { outcome, cases: [which] }: SweepGroup,
  common: readonly string[],
  argv: readonly string[],
): string {
  const words = ["nachos", "run", ...common];
  if (which.seed !== undefined) words.push("--seed", String(which.seed));
  if (which.powerCutAfter !== undefined) words.push("--power-cut-after", String(which.powerCutAfter));
  if (outcome === "tick-limit" && !words.includes("--max-ticks")) words.push("--max-ticks", `${DEFAULT_MAX_TICKS}`);
  return [...words, ...argv[0].startsWith("-") ? ["--"] : [], ...argv].map(forShell).join(" ");
}

function forShell(word: string): string {
  if (/^[\w@%+=:,./-]+$/.test(word)) return word;
  const hasControls = escapeText(word.replaceAll("\\", "")) !== word.replaceAll("\\", "");
  return hasControls ? `$'${escapeText(word).replaceAll("'", "\\'")}'` : `'${word.replaceAll("'", "'\\''")}'`;
}

function groupLines(
  { outcome, status, stdout, stderr, changes, damage, failed, cases }: SweepGroup,
  replay: string,
): string[] {
  const text = (whole: string): string =>
    quoteText(whole.slice(0, SHOWN_CHARACTERS)) + (whole.length > SHOWN_CHARACTERS ? "..." : "");
  const rows = {
    runs: someOf(cases, SHOWN_CASES, caseName),
    stdout: stdout && text(stdout),
    stderr: stderr && text(stderr),
    files: someOf(changes, SHOWN_CHANGES, ({ path, change }) => `${escapeText(path)} (${change})`) || "unchanged",
    damage: damage.join("; "),
    replay,
  };
  return [
    `${counted(cases.length, "run")}: ${outcome}, status ${status}${failed ? "  FAILED" : ""}`,
    ...Object.entries(rows).filter(([, value]) => value !== "").map(([name, value]) => `  ${name.padEnd(8)}${value}`),
    "",
  ];
}

function caseName({ seed, powerCutAfter }: SweepCase): string {
  const parts = [seed === undefined ? "" : `seed ${seed}`, powerCutAfter === undefined ? "" : `cut ${powerCutAfter}`];
  return parts.join(" ").trim() || "no cut";
}

function someOf<T>(items: readonly T[], limit: number, show: (item: T) => string): string {
  return items.slice(0, limit).map(show).join(", ") +
    (items.length > limit ? `, and ${items.length - limit} more` : "");
}

function summaryOf({ ok, runs, groups }: SweepResult): string {
  const failures = groups.reduce((count, group) => count + (group.failed ? group.cases.length : 0), 0);
  return `${counted(runs, "run")} in ${counted(groups.length, "group")}; ${ok ? "none" : failures} failed`;
}
