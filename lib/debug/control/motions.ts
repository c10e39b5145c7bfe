// GDB's ways of moving, each as the goal that ends it.
import { DebuggerError } from "../errors.ts";
import type { Frame } from "../stack/frames.ts";
import { finishGoal, type Goal, instructionGoal, isNoDeeperThan, lineGoal, movedGoal } from "./goals.ts";
import type { Subject } from "./subject.ts";

/** A way to move, by GDB's name for it. */
export type Motion =
  | "continue"
  | "step"
  | "next"
  | "stepi"
  | "nexti"
  | "finish"
  | "reverse-continue"
  | "reverse-step"
  | "reverse-next"
  | "reverse-stepi"
  | "reverse-nexti"
  | "reverse-finish";

export const MOTIONS: readonly Motion[] = (["continue", "step", "next", "stepi", "nexti", "finish"] as const)
  .flatMap((motion) => [motion, `reverse-${motion}` as const]);

export interface Course {
  readonly isBackwards: boolean;
  readonly goal?: Goal;
  /** The thread that the goal is for. */
  readonly thread?: Subject;
}

/** `frames` are the thread's, and `level` is the selected one. With no thread, as after the end, any will do. */
export function courseOf(motion: Motion, thread: Subject | undefined, frames: readonly Frame[], level: number): Course {
  const kind = motion.replace("reverse-", ""), isBackwards = kind !== motion;
  if (kind === "continue") return { isBackwards };
  if (thread === undefined) return { isBackwards, goal: kind.endsWith("i") ? anyInstruction : anyOwnLine };
  // `step` begins in the innermost frame, unless only the library's are inside the selected one.
  const isOverLibrary = frames.slice(0, level).every(({ source }) => source?.file.isLibrary);
  const first = kind === "stepi" || (kind === "step" && !isOverLibrary) ? 0 : level;
  return { isBackwards, thread, goal: goalOf(kind, thread, frames.slice(first), isBackwards) };
}

const anyInstruction: Goal = () => () => 0;

const anyOwnLine: Goal = ({ symbols: { lines }, context: { pc } }) =>
  lines.startsStatement(pc) && !lines.at(pc)?.file.isLibrary ? () => 0 : undefined;

function goalOf(kind: string, thread: Subject, frames: readonly Frame[], isBackwards: boolean): Goal {
  const [frame, caller] = frames;
  if (kind === "finish") {
    if (caller === undefined) throw new DebuggerError('"finish" is not meaningful in the outermost frame');
    return finishGoal(thread.id, frame, caller, isBackwards);
  }
  if (kind.endsWith("i")) {
    const suits = kind === "nexti" ? isNoDeeperThan(frame) : () => true;
    if (isBackwards) return instructionGoal(thread.id, suits);
    return movedGoal(thread, (running) => kind === "stepi" || (running.id === thread.id && suits(running)));
  }
  if (!thread.symbols.hasLines) {
    const why = thread.symbols.damage ?? "the program was built without -g, so it has no lines";
    throw new DebuggerError(`${why}; use stepi, nexti or finish`);
  }
  return lineGoal({ thread: thread.id, frames, entersCalls: kind === "step", isBackwards });
}
