// The command language: GDB's names and abbreviations.
import type { Work } from "../control/subject.ts";
import { DebuggerError } from "../errors.ts";
import type { Session } from "../session.ts";
import { type Commands, type Desk, nameIn, printTable, splitWord } from "./command.ts";
import { INFO_TOPICS, SYSTEM_COMMANDS } from "./info.ts";
import { LOOKING_COMMANDS } from "./looking.ts";
import { MEMORY_COMMANDS } from "./memory.ts";
import { BACKWARD_COMMANDS, FORWARD_COMMANDS } from "./moving.ts";
import { STOPPING_COMMANDS } from "./stopping.ts";

const GROUPS: Readonly<Record<string, Commands>> = {
  "Stop": STOPPING_COMMANDS,
  "Go on": FORWARD_COMMANDS,
  "Go back": BACKWARD_COMMANDS,
  "Look": { ...LOOKING_COMMANDS, ...MEMORY_COMMANDS, ...SYSTEM_COMMANDS },
  "Other": {
    help: { aliases: ["h"], usage: "[COMMAND]", help: "this list, or one line of it", run: help },
    quit: { aliases: ["q", "exit"], help: "leave; Ctrl-D does too", run: (desk) => void (desk.wantsToQuit = true) },
  },
};

const COMMANDS: Commands = Object.assign({}, ...Object.values(GROUPS));

function helpRows(commands: Commands, prefix = ""): string[][] {
  return Object.entries(commands).map(([name, { aliases = [], usage = "", help }]) => [
    `  ${prefix}${name} ${usage}`,
    aliases[0] ?? "",
    help,
  ]);
}

function help(desk: Desk, rest: string): void {
  const name = rest === "" ? undefined : nameIn(COMMANDS, splitWord(rest)[0]);
  if (name === "info") return printTable(desk, helpRows(INFO_TOPICS, "info "));
  if (name !== undefined) return printTable(desk, helpRows({ [name]: COMMANDS[name] }));
  printTable(
    desk,
    Object.entries(GROUPS).flatMap(([title, commands]) => [[`${title}:`, "", ""], ...helpRows(commands)]),
  );
}

export class Interpreter implements Desk {
  listing: Desk["listing"];
  examining: Desk["examining"];
  readonly displays = new Map<number, string>();
  wantsToQuit = false;
  /** What an empty line stands for at a terminal. */
  repetition = "";

  constructor(readonly session: Session, readonly print: (line: string) => void) {}

  /** Throws a `NachosError` for a command that cannot be carried out. */
  *run(line: string): Work<void> {
    const [word, rest] = splitWord(line);
    if (word === "" || word.startsWith("#")) return;
    this.repetition = "";
    if (word === "set") throw new DebuggerError("the debugger only watches, so it can set nothing");
    const name = nameIn(COMMANDS, word), { repeats, run } = COMMANDS[name];
    const work = run(this, rest);
    if (work) yield* work;
    if (repeats) this.repetition = repeats === "whole" ? line : name;
  }
}
