// Timing whole processes side by side.
import { join } from "@std/path";
import { buildNachos, compileProgram, runProgram } from "../build/executable.ts";

export type CommandLine = readonly [program: string, ...args: string[]];

/** Builds nachos in `folder`, and an empty program compiled in the same way. */
export function buildContenders(folder: string): { nachos: string; empty: string } {
  const [source, empty] = [join(folder, "empty.ts"), join(folder, "empty")];
  Deno.writeTextFileSync(source, "Deno.exit(0);\n");
  compileProgram(source, empty);
  return { nachos: buildNachos(folder)[0], empty };
}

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
  const medians = contenders.map(({ name, times }) => [name, times.sort((a, b) => a - b)[rounds >> 1]]);
  return Object.fromEntries(medians);
}

export function geometricMean(values: readonly number[]): number {
  return values.reduce((a, b) => a * b) ** (1 / values.length);
}

export function printRow(work: string, milliseconds: number, remark = ""): void {
  console.log(`${work.padEnd(44)} ${milliseconds.toFixed(1).padStart(8)} ms  ${remark}`.trimEnd());
}
