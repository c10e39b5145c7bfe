// From a command line to the command that it means.
import { escapeText, quoteText } from "../../lib/support/text.ts";
import { ALIASES, COMMAND_GROUPS, type CommandEntry, LOOKALIKES, STANDALONE_COMMANDS } from "../commands.ts";
import { print, printError } from "../host/output.ts";
import { reportFailure, UsageError, USUAL_STATUSES } from "./failure.ts";
import { overview } from "./help.ts";
import { didYouMean } from "./suggest.ts";
import { VERSION } from "./version.ts";

const COMMANDS = new Map<string, CommandEntry>(Object.values(COMMAND_GROUPS).flatMap(Object.entries));
const HELP_WORDS = ["--help", "-h", "help"];

/** Gives the exit status, and never throws. */
export function dispatch(executable: string, args: readonly string[]): Promise<number> {
  return reportFailure("nachos", USUAL_STATUSES, () => {
    const standalone = executable.match(/[\\/]nachos-(\w+)(\.exe)?$/i)?.[1].toLowerCase() ?? "";
    if (STANDALONE_COMMANDS.includes(standalone)) return runCommand(standalone, args, `nachos-${standalone}`);
    return runLine(args);
  });
}

async function runLine(args: readonly string[]): Promise<number | void> {
  const [first, ...rest] = args;
  if (first === undefined) {
    printError(overview());
    return USUAL_STATUSES.usage;
  }
  if (HELP_WORDS.includes(first)) {
    return rest.length === 0 || HELP_WORDS.includes(rest[0]) ? print(overview()) : runCommand(rest[0], ["--help"]);
  }
  if (first === "--version") return print(`nachos ${VERSION}`);
  if (!first.startsWith("-")) return runCommand(first, rest);

  // `nachos --disk X ls`, as people type it who know `git -C`.
  const diskWords = first === "--disk" ? 2 : first.startsWith("--disk=") ? 1 : 0;
  if (diskWords > 0 && /^[^-]/.test(args[diskWords] ?? "")) {
    return runCommand(args[diskWords], args.toSpliced(diskWords, 1));
  }
  if (args.some((word) => /^-[^-]/.test(word))) return (await import("../original_flags.ts")).runOriginalFlags(args);
  const suggestion = didYouMean(first, ["--help", "--version", ...COMMANDS.keys()]);
  throw new UsageError(`expected a command before ${escapeText(first)}${suggestion}`);
}

async function runCommand(name: string, args: readonly string[], typed = `nachos ${name}`): Promise<number> {
  const entry = COMMANDS.get(Object.hasOwn(ALIASES, name) ? ALIASES[name] : name);
  if (entry === undefined) {
    const suggestion = LOOKALIKES.has(name)
      ? `; did you mean ${LOOKALIKES.get(name)}?`
      : didYouMean(name, [...COMMANDS.keys(), ...Object.keys(ALIASES), "help", "--version"]);
    throw new UsageError(`unknown command ${quoteText(name)}${suggestion}`);
  }
  return (await entry.load()).command(typed, args);
}
