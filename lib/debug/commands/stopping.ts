// The commands that set and change points.
import { editDistance, nearest } from "../../support/spelling.ts";
import { counted, escapeText } from "../../support/text.ts";
import type { Point } from "../control/points.ts";
import {
  checkCondition,
  liveSites,
  setAccessPoint,
  setBreakpoint,
  setCallCatcher,
  setWatchpoint,
} from "../control/setting.ts";
import { DebuggerError } from "../errors.ts";
import type { Session } from "../session.ts";
import { showSource } from "../stack/backtrace.ts";
import { showAddress } from "../values/format.ts";
import { type Command, type Commands, type Desk, printTable, required, splitWord, wholeNumber } from "./command.ts";
import { pointTitle } from "./telling.ts";

/** Takes `if CONDITION` off the end. */
function withCondition(rest: string): [what: string, condition: string | undefined] {
  const found = /(?:^|\s)if\b/.exec(rest);
  if (found === null) return [rest, undefined];
  return [rest.slice(0, found.index).trim(), required(rest.slice(found.index + found[0].length).trim(), "a condition")];
}

/** Undefined for a breakpoint that no running program has. */
function placeOf(session: Session, point: Point): string | undefined {
  if (point.kind === "syscall") return point.names.length === 0 ? "any system call" : point.text;
  if (point.kind !== "breakpoint") return point.kind === "exec" ? "the start of any program" : showSource(point.text);
  const sites = liveSites(session, point.where), [site] = sites;
  if (site === undefined) return undefined;
  const place = site.source
    ? `${escapeText(site.source.file.name)}:${site.source.line}`
    : showAddress(site.address, site);
  return sites.length > 1 ? `${place} (${sites.length} places)` : place;
}

function announce({ session, print }: Desk, point: Point): void {
  const place = placeOf(session, point), title = pointTitle(point);
  if (place !== undefined) return print(point.kind === "breakpoint" ? `${title} at ${place}.` : `${title}: ${place}`);
  print(`${title} is pending: no running program has ${showSource(point.text)}, but one that starts later may.`);
  const names = session.threads.flatMap(({ symbols }) => symbols.executable.symbols.map(({ name }) => name));
  const guess = point.text.length > 100
    ? undefined
    : nearest(new Set(names), 2, (name) => editDistance(name.slice(0, 200), point.text));
  if (guess !== undefined) print(`Did you mean ${escapeText(guess)}?`);
}

function breakCommand(isTemporary: boolean): Command["run"] {
  return (desk, rest) => {
    const [place, condition] = withCondition(rest);
    announce(desk, setBreakpoint(desk.session, place, { condition, isTemporary }));
  };
}

/** All of them, if no number is given. */
function pointsNumbered({ session: { points } }: Desk, rest: string): Point[] {
  if (rest === "") return points.all;
  return rest.split(/\s+/).map((word) => points.get(wholeNumber(word, "a breakpoint's number")));
}

function switchCommand(isEnabled: boolean): Command["run"] {
  return (desk, rest) => {
    for (const point of pointsNumbered(desk, rest)) point.isEnabled = isEnabled;
  };
}

export const STOPPING_COMMANDS: Commands = {
  break: {
    aliases: ["b", "br"],
    usage: "[PLACE] [if COND]",
    help: "stop at FUNCTION, FILE:LINE, LINE, PROGRAM:FUNCTION or *ADDRESS",
    run: breakCommand(false),
  },
  tbreak: { usage: "[PLACE] [if COND]", help: "the same, once", run: breakCommand(true) },
  watch: {
    usage: "[-l] EXPR [if COND]",
    help: "stop when a value changes; with -l, the memory that it is in",
    run(desk, rest) {
      const [text, condition] = withCondition(rest), bare = text.replace(/^-l(ocation)?\s+/, "");
      announce(desk, setWatchpoint(desk.session, required(bare, "an expression"), { condition }, bare !== text));
    },
  },
  rwatch: {
    usage: "EXPR",
    help: "stop before an instruction reads it",
    run: (desk, rest) => announce(desk, setAccessPoint(desk.session, required(rest, "an expression"), false)),
  },
  awatch: {
    usage: "EXPR",
    help: "stop before an instruction reads or writes it",
    run: (desk, rest) => announce(desk, setAccessPoint(desk.session, required(rest, "an expression"), true)),
  },
  catch: {
    usage: "syscall [NAME...]|exec",
    help: "stop before a system call, or as a program starts",
    run(desk, rest) {
      const [text, condition] = withCondition(rest), [event, names] = splitWord(text);
      if (text === "exec") return announce(desk, desk.session.points.add({ kind: "exec" }, { text, condition }));
      if (event === "" || !"syscall".startsWith(event)) throw new DebuggerError("expected syscall or exec");
      announce(desk, setCallCatcher(desk.session, names.match(/[^\s,]+/g) ?? [], { condition }));
    },
  },
  condition: {
    usage: "N [COND]",
    help: "change or remove a breakpoint's condition",
    run(desk, rest) {
      const [number, text] = splitWord(required(rest, "a breakpoint's number")), [point] = pointsNumbered(desk, number);
      checkCondition(desk.session, point, text || undefined);
      point.condition = text || undefined;
    },
  },
  ignore: {
    usage: "N COUNT",
    help: "pass a breakpoint so many times",
    run(desk, rest) {
      const [number, count] = splitWord(required(rest, "a breakpoint's number")),
        [point] = pointsNumbered(desk, number);
      point.toIgnore = wholeNumber(count, "a count");
    },
  },
  delete: {
    aliases: ["d"],
    usage: "[N...]",
    help: "remove breakpoints, or all",
    run(desk, rest) {
      for (const point of pointsNumbered(desk, rest)) desk.session.points.delete(point);
    },
  },
  disable: { aliases: ["dis", "disa"], usage: "[N...]", help: "turn them off", run: switchCommand(false) },
  enable: { usage: "[N...]", help: "turn them on", run: switchCommand(true) },
};

export function printPoints(desk: Desk): void {
  const { session, session: { points: { all } } } = desk;
  if (all.length === 0) return desk.print("There are no breakpoints.");
  printTable(
    desk,
    all.map((point) => [
      pointTitle(point),
      placeOf(session, point) ?? `${showSource(point.text)} (pending)`,
      [
        point.condition === undefined ? "" : `if ${showSource(point.condition)}`,
        point.isEnabled ? "" : "disabled",
        point.hits === 0 ? "" : `hit ${counted(point.hits, "time")}`,
      ].filter(Boolean).join(", "),
    ]),
  );
}
