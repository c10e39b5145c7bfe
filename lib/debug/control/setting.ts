// From what a person asks for to a point, checked against the programs that are running.
import { SYSTEM_CALLS } from "../../abi/system_calls.ts";
import { editDistance, nearest } from "../../support/spelling.ts";
import { quoteText } from "../../support/text.ts";
import { DebuggerError } from "../errors.ts";
import type { Session } from "../session.ts";
import type { SourceLine } from "../symbols/line_table.ts";
import type { Symbols } from "../symbols/symbols.ts";
import { sizeOf } from "../symbols/types.ts";
import { parseExpression } from "../values/expression.ts";
import { Names } from "../values/names.ts";
import { addressOf, numberOf } from "../values/operators.ts";
import type { Point, PointSettings, Trigger } from "./points.ts";
import { filesNamed, parseWhereabouts, type Site, sitesOf, type Whereabouts } from "./sites.ts";

type Settings = Pick<PointSettings, "condition" | "isTemporary">;

/** The selected line, or before the program has begun, that of `main`. */
export function currentLine({ frame, frames, thread }: Session): SourceLine | undefined {
  const own = frames.find(({ source }) => source?.file.isLibrary === false);
  return frame.source ?? own?.source ?? sitesOf({ function: "main" }, thread.symbols, "")[0]?.source;
}

/** As `parseWhereabouts`, and also `*ADDRESS`, and nothing for the selected frame's next instruction. */
export function whereaboutsOf(session: Session, text: string): Whereabouts {
  if (text !== "" && !text.startsWith("*")) {
    return parseWhereabouts(text, session.hasThread ? currentLine(session)?.file.name : undefined);
  }
  const { frame, frame: { symbols } } = session;
  const address = text === "" ? frame.pc : Number(numberOf(session.evaluate(text.slice(1)), frame));
  if (!symbols.isCode(address)) {
    throw new DebuggerError(`0x${address.toString(16)} is not the address of an instruction`);
  }
  return { address, program: symbols.executable };
}

/** In the programs that are running, the selected one's first. */
export function liveSites(session: Session, where: Whereabouts): (Site & { readonly symbols: Symbols })[] {
  const threads = session.hasThread ? [session.thread, ...session.threads] : [];
  const programs = new Map(threads.map(({ symbols, live }) => [symbols, live.process.name]));
  return [...programs].flatMap(([symbols, name]) =>
    sitesOf(where, symbols, name).map((site) => ({ ...site, symbols }))
  );
}

export function setBreakpoint(session: Session, text: string, settings: Settings = {}): Point {
  const trigger: Trigger = { kind: "breakpoint", where: whereaboutsOf(session, text) };
  const { where } = trigger;
  const isKnownFile = "line" in where &&
    session.threads.some(({ symbols }) => filesNamed(symbols, where.file).length > 0);
  if (isKnownFile && liveSites(session, where).length === 0) {
    throw new DebuggerError(`${where.file} has no code at or after line ${where.line}`);
  }
  checkCondition(session, trigger, settings.condition);
  return session.points.add(trigger, { ...settings, text });
}

/** With `byLocation`, the bytes that the expression stands for are watched, wherever its variables go. */
export function setWatchpoint(session: Session, text: string, settings: Settings = {}, byLocation = false): Point {
  const { thread, frame, frame: { scope, address, returnAddress } } = session, names = session.names();
  const expression = parseExpression(text, names), value = expression(frame);
  if (byLocation) addressOf(value);
  const { locals, usedRegisters } = names, needsFrame = (locals.length > 0 || usedRegisters) && !byLocation;
  const activation = needsFrame
    ? { thread: thread.id, scope, address, returnAddress, locals, usedRegisters }
    : undefined;
  const trigger: Trigger = { kind: "watchpoint", expression: byLocation ? () => value : expression, scope, activation };
  checkCondition(session, trigger, settings.condition);
  return session.points.add(trigger, { ...settings, text, process: thread.processId });
}

export function setAccessPoint(session: Session, text: string, alsoWrites: boolean): Point {
  const value = session.evaluate(text), start = Number(numberOf(addressOf(value), session.frame));
  const range = { start, end: start + sizeOf(value.type) };
  return session.points.add({ kind: "access", range, alsoWrites }, { text, process: session.thread.processId });
}

/** Names in any case, or numbers. */
export function setCallCatcher(session: Session, words: readonly string[], settings: Settings = {}): Point {
  const names = words.map((word) => {
    const { numbering } = session.thread.live.process, { calls } = session.recording.kernel.system!;
    if (/^\d+$/.test(word)) return calls.find(numbering, Number(word))?.name ?? `call${Number(word)}`;
    const known = Object.keys(SYSTEM_CALLS);
    const name = numbering.named(word)?.name ?? known.find((name) => name.toLowerCase() === word.toLowerCase());
    if (name !== undefined) return name;
    const guess = nearest(known, 2, (name) => editDistance(name.toLowerCase(), word.toLowerCase()));
    throw new DebuggerError(`there is no system call ${quoteText(word)}${guess ? `; did you mean ${guess}?` : ""}`);
  });
  return session.points.add({ kind: "syscall", names }, { ...settings, text: names.join(" ") });
}

/** Throws if it makes no sense where the point is known to be. */
export function checkCondition(session: Session, trigger: Trigger, condition: string | undefined): void {
  if (condition === undefined) return;
  if (trigger.kind === "watchpoint") parseExpression(condition, new Names(session.thread.symbols, trigger.scope));
  const [site] = trigger.kind === "breakpoint" ? liveSites(session, trigger.where) : [];
  if (site) parseExpression(condition, new Names(site.symbols, site.symbols.placesAt(site.address)[site.depth].scope));
}
