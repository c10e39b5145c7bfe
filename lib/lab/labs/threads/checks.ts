import { type Checks, expectOutput, type Kit } from "nachos/lab";
import conditionChecks from "./condition_checks.ts";
import lockChecks from "./lock_checks.ts";
import semaphoreChecks from "./semaphore_checks.ts";

const SEEDS = [1, 2, 3];
const MAX_TICKS = 200_000_000;

function checkLine(kit: Kit, title: string, line: string, stdout: string): void {
  for (const seed of SEEDS) {
    kit.case(`${title}, with the timer's seed ${seed}`, () => {
      expectOutput(kit, line, stdout, {
        seed,
        betweenStatements: true,
        maxTicks: MAX_TICKS,
        stdin: "one\ntwo\nthree\n",
      });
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
