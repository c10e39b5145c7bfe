import { quoteText } from "../lib/support/text.ts";
import type { Command } from "./frame/command.ts";
import { defineCommand } from "./frame/command.ts";
import { UsageError } from "./frame/failure.ts";
import { didYouMean } from "./frame/suggest.ts";

const ACTIONS: Readonly<Record<string, () => Promise<{ command: Command }>>> = {
  list: () => import("./lab/list.ts"),
  new: () => import("./lab/new.ts"),
  check: () => import("./lab/check.ts"),
  grade: () => import("./lab/grade.ts"),
};

const overview = defineCommand({
  usage: "list | new | check | grade ...",
  description: "Labs: you write a part of the kernel, and this grades it. Each of the four has its own --help.",
  examples: [
    "nachos lab list",
    "nachos lab new filesys my-fs # a handout, starter code, types for the editor",
    "nachos lab check my-fs",
    "nachos shell --lab my-fs # boot on your own code",
    "nachos lab grade filesys class/* --csv marks.csv",
  ],
  options: {},
  operands: [1, Infinity],
  optionsEndAtOperand: true,
  run(_flags, [word]) {
    throw new UsageError(`unknown action ${quoteText(word)}${didYouMean(word, Object.keys(ACTIONS))}`);
  },
});

export const command: Command = async (name, args) =>
  Object.hasOwn(ACTIONS, args[0])
    ? (await ACTIONS[args[0]]()).command(`${name} ${args[0]}`, args.slice(1))
    : overview(name, args);
