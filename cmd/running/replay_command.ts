// The command that makes one run of a sweep or a search again.
import type { RunFlags } from "./options.ts";
import { forShell } from "./sweep_text.ts";

/** The options that shape a run. Those that only watch it, as --trace does, are left out. */
const SHAPING = [
  "check",
  "echo",
  "quantum",
  "frames",
  "pager",
  "scheduler",
  "abi",
  "calls",
  "lab",
  "max-ticks",
  "seed",
  "power-cut-after",
  "schedule",
] as const satisfies readonly (keyof RunFlags)[];

export function replayCommand(
  image: string,
  argv: readonly string[],
  flags: Partial<Record<typeof SHAPING[number], string | number | boolean>>,
): string {
  const options = SHAPING.flatMap((name) => {
    const value = flags[name] ?? false;
    return value === false ? [] : value === true ? [`--${name}`] : [`--${name}`, `${value}`];
  });
  const operands = argv[0].startsWith("-") ? ["--", ...argv] : argv;
  return ["nachos", "run", "--disk", image, "--snapshot", ...options, ...operands].map(forShell).join(" ");
}
