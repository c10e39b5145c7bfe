import { DEBUG_OPTIONS, debugProgram } from "./debugging/opening.ts";
import { Dialogue } from "./debugging/prompt.ts";
import { type Command, defineCommand } from "./frame/command.ts";
import { beginStopping } from "./host/signals.ts";
import { plainConsole } from "./running/host_console.ts";
import { RUN_STATUSES } from "./running/options.ts";

export const command: Command = defineCommand({
  usage: "PROGRAM [ARG...]",
  description: "Debugs a program from the image, forwards and backwards, with GDB's commands; help lists them. " +
    "Build it with cc -g, and add -O0 to see every variable. Commands come from the terminal or a pipe, and so " +
    "does the program's input, without --input. The image is never changed.",
  examples: [
    "nachos debug sort",
    "nachos debug --seed 7 sh  # then break in a program that the shell has yet to start",
    "printf 'run\\nbacktrace full\\n' | nachos debug sort",
  ],
  options: DEBUG_OPTIONS,
  operands: [1, Infinity],
  optionsEndAtOperand: true,
  statuses: RUN_STATUSES,
  async run(flags, words) {
    const signals = { interrupt: () => dialogue.interrupt(), quit: beginStopping };
    const console = Deno.stdin.isTerminal()
      ? (await import("./terminal/terminal.ts")).openTerminal(signals)
      : plainConsole();
    const dialogue: Dialogue = new Dialogue(console);
    try {
      const { display } = dialogue, { isTerminal } = console;
      return await debugProgram(flags, words, { display, isTerminal, use: (session) => dialogue.hold(session) });
    } finally {
      console.close();
    }
  },
});
