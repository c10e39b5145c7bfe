import { type Checks, Disk, type Kit } from "nachos/lab";
import conditionChecks from "./condition_checks.ts";
import lockChecks from "./lock_checks.ts";
import semaphoreChecks from "./semaphore_checks.ts";

const SEEDS = [1, 2, 3];
const MAX_TICKS = 200_000_000;

function checkLine(kit: Kit, title: string, line: string, stdout: string): void {
  for (const seed of SEEDS) {
    kit.case(`${title}, with the timer's seed ${seed}`, () => {
      const did = `sh -c '${line}'`;
      kit.doing(did);
      const options = { seed, betweenStatements: true, maxTicks: MAX_TICKS, stdin: "one\ntwo\nthree\n" };
      const result = kit.run(Disk.format(), ["/bin/sh", "-c", line], options);
      if (result.outcome !== "exit") {
        const details = result.stderr.trimEnd().split("\n");
        kit.fail({ expected: "the programs end", got: `the run ends in a ${result.outcome}`, details });
      }
      kit.equal(did, result.stdout + result.stderr, stdout);
    });
  }
}

export default {
  ...semaphoreChecks,
  ...lockChecks,
  ...conditionChecks,
  "kernel"(kit): void {
    checkLine(kit, "the console, pipes and a file", "cat | grep t | cat > found && cat found", "two\nthree\n");
    checkLine(kit, "threads share a file and a pipe", "busy", "the log has 720 bytes, and the pipe gave 18000\n");
  },
} satisfies Checks;
