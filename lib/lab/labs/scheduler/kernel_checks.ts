// The policies under the real kernel.
import { Disk, type Kit, type Parts, type RunOptions, type RunResult, table } from "nachos/lab";
import { type PolicyFile, Referee } from "./referee.ts";

const MAX_TICKS = 2_000_000;
const BUILT_IN = ["round-robin", "lottery", "priority", "mlfq"] as const;
/** The statuses that the processes of jobs.c end with. */
const LONG = 1, EDITOR = 2, SHORT = 3;

function runRefereed(kit: Kit, file: PolicyFile, story: string, argv: string[], options: RunOptions = {}): RunResult {
  const scheduler: Parts["scheduler"] = (inputs) =>
    new Referee(kit, file, inputs, { nameOf: ({ id }) => `thread ${id}`, story: () => [story, `tick ${inputs.now}:`] });
  const result = kit.run(Disk.format(), argv, { ...options, maxTicks: MAX_TICKS, parts: { scheduler } });
  kit.equal(story, result.outcome, "exit");
  return result;
}

export function inversion(kit: Kit): void {
  const plots = [
    ["High waits for Low", ["/bin/inversion"]],
    ["High waits for Link (20), and Link for Low", ["/bin/inversion", "link"]],
  ] as const;
  for (const [plot, argv] of plots) {
    for (const seed of [undefined, 1, 2]) {
      kit.case(`${plot}${seed === undefined ? "" : `, with the timer's seed ${seed}`}`, () => {
        const story = `a program has the threads Low (10), Medium (30) and High (50); ${plot}`;
        const { stdout } = runRefereed(kit, "priority.ts", story, [...argv], { seed });
        kit.equal(`${story}\neach writes its letter as it ends`, stdout, "HML");
      });
    }
  }
}

function timesOf({ processes }: RunResult): number[] {
  const mean = (kinds: readonly number[], figure: "waitingTicks" | "responseTicks"): number => {
    const jobs = processes.filter(({ status }) => kinds.includes(status!));
    return Math.round(jobs.reduce((sum, job) => sum + job[figure]!, 0) / jobs.length);
  };
  const all = [LONG, EDITOR, SHORT];
  return [...[[LONG], [SHORT], [EDITOR], all].map((kinds) => mean(kinds, "waitingTicks")), mean(all, "responseTicks")];
}

export function times(kit: Kit): void {
  const story = "three long jobs, five short ones and an editor run; all have the name of one program";
  kit.case("a day's work, under each policy", () => {
    const rows: (string | number)[][] = BUILT_IN.map((scheduler) => [
      scheduler,
      ...timesOf(kit.run(Disk.format(), ["/bin/jobs"], { scheduler, parts: {} })),
    ]);
    try {
      for (const file of ["priority.ts", "feedback.ts"] as const) {
        rows.push([`your ${file}`, ...timesOf(runRefereed(kit, file, `${story}\non ${file}`, ["/bin/jobs"]))]);
      }
    } finally {
      const heading = ["mean ticks", "long jobs wait", "short jobs wait", "editor waits", "all wait", "response"];
      table([heading, ...rows]).forEach(kit.note);
    }
  });
}
