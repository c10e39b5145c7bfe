// Timing whole processes side by side.
import { runProgram } from "../build/executable.ts";

export type CommandLine = readonly [program: string, ...args: string[]];

export function execute([program, ...args]: CommandLine, cwd: string): void {
  runProgram(program, args, { cwd, stdout: "null", env: { NACHOS_DISK: "" } });
}

/** Each command's median wall-clock time. They take turns, so that a busy moment of the machine slows them all. */
export function medianMilliseconds<Name extends string>(
  commands: Record<Name, CommandLine>,
  cwd: string,
  rounds: number,
): Record<Name, number> {
  const contenders = Object.entries<CommandLine>(commands).map(([name, line]) => ({
    name,
    line,
    times: [] as number[],
  }));
  for (let round = 0; round < rounds; round++) {
    for (const { line, times } of contenders) {
      const start = performance.now();
      execute(line, cwd);
      times.push(performance.now() - start);
    }
  }
  return Object.fromEntries(contenders.map(({ name, times }) => [name, median(times)])) as Record<Name, number>;
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

export function geometricMean(values: readonly number[]): number {
  return values.reduce((a, b) => a * b) ** (1 / values.length);
}

export function printRow(work: string, milliseconds: number, remark = ""): void {
  console.log(`${work.padEnd(44)} ${milliseconds.toFixed(1).padStart(8)} ms  ${remark}`.trimEnd());
}

/** As in "1.25 times the release (target 1.1)". */
export function times(ratio: number, peer: string, target?: number): string {
  return `${ratio.toFixed(2)} times ${peer}${target === undefined ? "" : ` (target ${target})`}`;
}
