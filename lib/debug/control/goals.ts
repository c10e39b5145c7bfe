// Where `step`, `next`, `finish` and their like end, in both directions.
//
// A call is known by its frame's address and its function, never by counting calls and returns. So a goal needs no
// history: it can be tested on any stretch of a replay, and neither recursion nor `longjmp` confuses it.
import { SP } from "../../machine/context.ts";
import { CALL_BYTES, type Frame, frameAddressOf, isInlined } from "../stack/frames.ts";
import { isSameLine } from "../symbols/line_table.ts";
import type { Place, Symbols } from "../symbols/symbols.ts";
import type { Subject } from "./subject.ts";

/**
 * Looks at an instruction that is about to run, and gives undefined if it is of no interest. Otherwise it gives a
 * judge, which says how many inlined calls to hide if the motion ends there. Judges are asked in the order of travel,
 * which backwards is not the order in which they were made, and so only they may keep state.
 */
export type Goal = (thread: Subject) => Judge | undefined;
export type Judge = () => number | undefined;

const ARRIVED: Judge = () => 0;

/** The thread's next or last instruction of which something is true. */
export function instructionGoal(id: number, suits: (thread: Subject) => boolean): Goal {
  return (thread) => thread.id === id && suits(thread) ? ARRIVED : undefined;
}

/** Forwards. It ends as soon as the instruction is done, even if another thread is the next to run. */
export function movedGoal({ context }: Subject, suits: (running: Subject) => boolean = () => true): Goal {
  const { pc } = context;
  let hasMoved = false;
  return (running) => (hasMoved ||= context.pc !== pc) && suits(running) ? ARRIVED : undefined;
}

export function isNoDeeperThan({ address = 0 }: Frame): (thread: Subject) => boolean {
  return ({ symbols, context }) => frameAddressOf(symbols, context) >= address;
}

/** The return from a call or, backwards, the instruction that made it. */
export function finishGoal(id: number, frame: Frame, caller: Frame, isBackwards: boolean): Goal {
  const { address = 0, scope } = frame;
  const hasLeft = ({ symbols, context }: Subject): boolean => {
    if (!isInlined(frame)) return isAtEdge(frame, context, isBackwards);
    const here = frameAddressOf(symbols, context);
    if (isBackwards) return here === address && context.pc === scope!.routine.start;
    return here > address || (here === address && !scope!.routine.covers(context.pc));
  };
  return (thread) => {
    if (thread.id !== id || !hasLeft(thread)) return undefined;
    const depth = thread.symbols.placesAt(thread.context.pc).findIndex((place) => isSameRoutine(place, caller));
    return () => Math.max(0, depth);
  };
}

function isAtEdge(
  { returnAddress = 0, address }: Frame,
  { pc, registers }: Subject["context"],
  isBackwards: boolean,
): boolean {
  return pc === returnAddress - (isBackwards ? CALL_BYTES : 0) && registers[SP] === address;
}

function isSameRoutine(a: Place, b: Place): boolean {
  return a.scope?.routine === b.scope?.routine;
}

export interface LineStep {
  readonly thread: number;
  /** The frame to step in, and its callers. */
  readonly frames: readonly Frame[];
  readonly entersCalls: boolean;
  readonly isBackwards: boolean;
}

/** The start of another line. The library is passed over, unless the step begins in it. */
export function lineGoal({ thread: id, frames, entersCalls, isBackwards }: LineStep): Goal {
  const [first] = frames;
  const mayStopIn = ({ source }: Place): boolean =>
    source !== undefined && (!source.file.isLibrary || first.source?.file.isLibrary === true);
  const entersOwnCode = entersCalls || frames.every(({ source }) => source === undefined);
  // Backwards from the middle of a line, the first stop is that line's own start.
  const isMidLine = first.isCaller || !first.symbols.lines.startsStatement(first.pc);
  const byAddress = Map.groupBy(frames.keys(), (level) => frames[level].address);
  /** The frames below this level are over, or have not begun. A later call may have the same address. */
  let floor = 0;

  return ({ id: running, symbols, context }) => {
    if (running !== id) return undefined;
    const { pc } = context;
    const edge = byAddress.get(context.registers[SP])?.findLast((level) =>
      isAtEdge(frames[level], context, isBackwards)
    );
    const isStart = symbols.lines.startsStatement(pc) && !isInPrologue(symbols, pc);
    if (edge === undefined && !isStart) return undefined;
    const levels = isStart ? byAddress.get(frameAddressOf(symbols, context)) : undefined;
    if (edge === undefined && levels === undefined && !entersOwnCode) return undefined;

    return () => {
      if (edge !== undefined) floor = Math.max(floor, edge + 1);
      const places = isStart ? symbols.placesAt(pc) : [];
      for (let depth = places.length - 1; depth >= 0; depth--) {
        const place = places[depth];
        const level = levels?.find((level) => level >= floor && isSameRoutine(frames[level], place));
        if (level === undefined && !entersOwnCode) return undefined;
        const isNewLine = level === undefined || !isSameLine(place.source, frames[level].source) ||
          (isBackwards && (level > 0 || isMidLine));
        if (isNewLine && mayStopIn(place) && (!isBackwards || beginsLine(symbols, pc, place))) return depth;
      }
      return undefined;
    };
  };
}

function isInPrologue(symbols: Symbols, pc: number): boolean {
  const routine = symbols.functionAt(pc);
  return routine !== undefined && pc >= routine.start && pc < symbols.bodyOf(routine);
}

/** A line may hold several statements. Backwards, only the first is a place to stop. */
function beginsLine(symbols: Symbols, pc: number, place: Place): boolean {
  const previous = symbols.lines.statementBefore(pc)?.address;
  if (previous === undefined || isInPrologue(symbols, previous)) return true;
  return !isSameLine(symbols.placesAt(previous).find((other) => isSameRoutine(other, place))?.source, place.source);
}
