import { runPart } from "../lib/api/selftest.ts";
import { PARTS } from "../lib/userland/selftest/parts.ts";
import { type Command, defineCommand } from "./frame/command.ts";
import { oneOf } from "./frame/options.ts";
import { VERSION } from "./frame/version.ts";
import { flushOutput, print, printLines } from "./host/output.ts";
import { machineOptionsOf, RUN_OPTIONS } from "./running/options.ts";

const NAMES = Object.keys(PARTS);

export const command: Command = defineCommand({
  usage: "[PART...]",
  description:
    `Runs the bundled C programs that try every system call, the shell and the utilities, each on a throw-away
    disk. The log shows what was tried, what came back, and PASS or FAIL. The status is 0 only if every check passed.

    The parts are: ${NAMES.join(", ")}.`,
  examples: ["nachos selftest > log.txt", "nachos selftest --seed 7 concurrency # one part, under another schedule"],
  options: { seed: RUN_OPTIONS.seed },
  operands: [0, Infinity],
  run(flags, operands) {
    const names = operands.length === 0 ? NAMES : operands.map((operand) => oneOf("PART", operand, NAMES));
    const { seed } = machineOptionsOf(flags);
    print(`Self-test of nachos ${VERSION}${seed === undefined ? "" : `, with seed ${seed}`}`);
    const results = names.map((name) => {
      const result = runPart(name, { seed });
      printLines(["", `== ${name}: ${PARTS[name].summary}`, ...result.log]);
      flushOutput();
      return { name, ...result };
    });

    printLines(["", "== Summary", ""]);
    for (const { name, passed, failed } of results) print(`${name.padEnd(12)} ${tally(passed, failed)}`);
    const total = (count: "passed" | "failed"): number => results.reduce((sum, result) => sum + result[count], 0);
    print(`${"total".padEnd(12)} ${tally(total("passed"), total("failed"))}`);
    return total("failed") === 0 ? 0 : 1;
  },
});

function tally(passed: number, failed: number): string {
  return `${String(passed).padStart(4)} passed, ${failed} failed`;
}
