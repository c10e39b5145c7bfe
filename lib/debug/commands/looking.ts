// The commands that show the stack, the source and values.
import { escapeText, quoteText } from "../../support/text.ts";
import { currentLine, liveSites, whereaboutsOf } from "../control/setting.ts";
import { filesNamed } from "../control/sites.ts";
import { DebuggerError } from "../errors.ts";
import { levelsToShow } from "../stack/backtrace.ts";
import type { Frame } from "../stack/frames.ts";
import { variablesOf } from "../stack/variables.ts";
import type { SourceLine } from "../symbols/line_table.ts";
import { plain, type Type, typeName } from "../symbols/types.ts";
import { parseType } from "../values/expression.ts";
import { FORMAT_LETTERS } from "../values/format.ts";
import { type Commands, type Desk, required, wholeNumber } from "./command.ts";
import {
  numberedFrame,
  numberedLine,
  printBacktrace,
  printDisplay,
  printSourceLine,
  remember,
  showVariable,
} from "./telling.ts";

const LISTED_LINES = 10;

export function printSelectedFrame(desk: Desk): void {
  desk.listing = undefined;
  desk.print(numberedFrame(desk.session, desk.session.level));
  printSourceLine(desk, desk.session.frame);
}

export function variableLines(frame: Frame, areParameters: boolean): string[] {
  return variablesOf(frame).filter(({ isParameter }) => isParameter === areParameters)
    .map((variable) => `${escapeText(variable.name)} = ${showVariable(frame, variable)}`);
}

function climb(desk: Desk, rest: string, direction: 1 | -1): void {
  const { session, session: { level, frames } } = desk;
  const wanted = level + direction * (rest === "" ? 1 : wholeNumber(rest, "a count"));
  const possible = Math.max(0, Math.min(frames.length - 1, wanted));
  if (possible === level && wanted !== level) {
    throw new DebuggerError(`this is the ${direction > 0 ? "outermost" : "innermost"} frame`);
  }
  session.selectFrame(possible);
  printSelectedFrame(desk);
}

function backtrace(desk: Desk, rest: string): void {
  const { frames } = desk.session, all = [...frames.keys()];
  const count = rest.replace(/-?full/, "").trim(), isFull = count !== rest;
  const size = count === "" ? 0 : wholeNumber(count.replace(/^-/, ""), "a count");
  const levels = count === "" ? levelsToShow(frames) : count.startsWith("-") ? all.slice(-size) : all.slice(0, size);
  if (!isFull) return printBacktrace(desk, levels);
  for (const level of levels) {
    desk.print(numberedFrame(desk.session, level));
    for (const line of variableLines(frames[level], false)) desk.print(`        ${line}`);
  }
}

function lineNamed({ session, listing }: Desk, text: string): SourceLine {
  if (/^\d+$/.test(text) && listing) return { file: listing.file, line: Number(text) };
  const where = text === "" ? undefined : whereaboutsOf(session, text);
  const file = where && "line" in where ? filesNamed(session.thread.symbols, where.file)[0] : undefined;
  const found = where === undefined
    ? currentLine(session)
    : "line" in where
    ? file && { file, line: where.line }
    : liveSites(session, where).find(({ symbols }) => symbols === session.thread.symbols)?.source;
  if (found) return found;
  if (session.thread.symbols.hasLines) throw new DebuggerError(`this program has no source for ${quoteText(text)}`);
  throw new DebuggerError(session.thread.symbols.damage ?? "the program was built without -g, so it has no lines");
}

function list(desk: Desk, rest: string): void {
  const { session, listing } = desk, [from, to] = rest.split(",").map((part) => part.trim());
  const goesOn = listing !== undefined && (rest === "" || rest === "-");
  const { file, line } = goesOn ? { file: listing.file, line: 0 } : lineNamed(desk, from === "-" ? "" : from);
  const text = session.sourceOf(session.thread.symbols, file), name = escapeText(file.name);
  if (text === undefined) throw new DebuggerError(`the text of ${name} is neither in the program nor on the host`);
  const around = to === undefined ? line - LISTED_LINES / 2 : line;
  const first = Math.max(1, !goesOn ? around : rest === "" ? listing.last + 1 : listing.first - LISTED_LINES);
  if (Math.max(first, line) > text.length) throw new DebuggerError(`${name} has only ${text.length} lines`);
  const last = Math.min(text.length, to ? wholeNumber(to, "the last line") : first + LISTED_LINES - 1);
  for (let number = first; number <= last; number++) desk.print(numberedLine(text, number));
  desk.listing = { file, first, last };
}

function typeNamed({ session }: Desk, rest: string): Type {
  return parseType(required(rest, "an expression or a type"), session.names()) ?? session.evaluate(rest).type;
}

/** Through typedefs, and with the members of the struct or enum that it is or points to. */
function definitionOf(type: Type, declarator = ""): string[] {
  const bare = plain(type), suffix = declarator && ` ${declarator}`;
  if (bare.kind === "pointer" && plain(bare.target).kind === "record") {
    return definitionOf(bare.target, `*${declarator}`);
  }
  const keyword = "name" in bare ? bare.name.replace(" {...}", "") : "";
  if (bare.kind === "integer" && bare.enumerators) {
    return [`${keyword} {${[...bare.enumerators].map(([name, value]) => `${name} = ${value}`).join(", ")}}`];
  }
  const members = bare.kind === "record" ? bare.members() : undefined;
  if (members === undefined) return [typeName(bare, declarator)];
  const lines = members.map(({ name, type, bits }) => `    ${typeName(type, name)}${bits ? ` : ${bits.count}` : ""};`);
  return [`${keyword} {`, ...lines, `}${suffix}`];
}

export const LOOKING_COMMANDS: Commands = {
  backtrace: {
    aliases: ["bt", "where"],
    usage: "[full] [N|-N]",
    help: "the calls that the thread is in",
    run: backtrace,
  },
  frame: {
    aliases: ["f"],
    usage: "[N]",
    help: "show the selected call, or select another",
    run(desk, rest) {
      if (rest !== "") desk.session.selectFrame(wholeNumber(rest, "a frame's number"));
      printSelectedFrame(desk);
    },
  },
  up: { usage: "[N]", help: "select the caller", repeats: "whole", run: (desk, rest) => climb(desk, rest, 1) },
  down: { usage: "[N]", help: "select the callee", repeats: "whole", run: (desk, rest) => climb(desk, rest, -1) },
  list: { aliases: ["l"], usage: "[PLACE|FIRST,LAST|-]", help: "the source", repeats: "bare", run: list },
  print: {
    aliases: ["p", "output", "call"],
    usage: "[/F] EXPR",
    help: "a C expression, with $sp, $1 and p[0]@N; F is x, d, u, o, t, c or a",
    run({ session, print }, rest) {
      const [, letter, text] = /^(?:\/(\w*))?\s*(.*)$/s.exec(rest)!;
      if (letter !== undefined && letter !== "s" && !(letter.length === 1 && FORMAT_LETTERS.includes(letter))) {
        throw new DebuggerError(`the formats are ${[...FORMAT_LETTERS].join(", ")}, not ${quoteText(letter)}`);
      }
      print(remember(session, session.evaluate(text || "$"), letter === "s" ? undefined : letter));
    },
  },
  display: {
    usage: "[EXPR]",
    help: "print it at every stop",
    run(desk, rest) {
      const { displays } = desk, added = Math.max(0, ...displays.keys()) + 1;
      if (rest !== "" && desk.session.evaluate(rest)) displays.set(added, rest);
      for (const [number, text] of displays) if (rest === "" || number === added) printDisplay(desk, number, text);
    },
  },
  undisplay: {
    usage: "[N]",
    help: "stop that",
    run({ displays }, rest) {
      if (rest === "") displays.clear();
      else if (!displays.delete(wholeNumber(rest, "a number"))) throw new DebuggerError(`there is no display ${rest}`);
    },
  },
  whatis: {
    usage: "EXPR",
    help: "its type",
    run: (desk, rest) => desk.print(`type = ${escapeText(typeName(typeNamed(desk, rest)))}`),
  },
  ptype: {
    usage: "EXPR|TYPE",
    help: "its type, in full",
    run: (desk, rest) => desk.print(`type = ${definitionOf(typeNamed(desk, rest)).map(escapeText).join("\n")}`),
  },
};
