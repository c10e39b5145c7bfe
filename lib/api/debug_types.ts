// What the library's debugger takes and gives. All that it gives is plain data, which a worker can post to its page.
import type { PauseReason } from "../debug/session.ts";
import type { BacktraceFrame } from "../debug/stack/backtrace.ts";
import type { MachineOptions } from "../kernel/options.ts";
import type { Replaying } from "./boot.ts";

/** The options of a {@linkcode Debugger}. Going back repeats the run, so `systemCalls` and `parts` must be repeatable. */
export interface DebugOptions extends MachineOptions, Replaying {
  /** The console's whole input. Without it, input comes from `supply`. */
  stdin?: string | Uint8Array;
  /** Whether a person types the input. Then other threads run on while one waits for it. */
  isTerminal?: boolean;
  /** Gets the console's output, each byte once however often it is replayed. */
  onOutput?: (channel: "stdout" | "stderr", bytes: Uint8Array) => void;
  /** Gives the text of a source file that the program does not carry, by the path that the compiler knew. */
  readSource?: (path: string) => string | undefined;
}

/**
 * Work that is done in short pieces, one for each `next()`, so that a host stays responsive. After "needs-input" it
 * gets no further until `supply` or `interrupt` is called.
 */
export type Moving<Result> = Generator<"running" | "needs-input", Result, void>;

/** Where the machine stands, and why. */
export interface DebugStop {
  /** Why. */
  reason: PauseReason;
  /** When. */
  tick: number;
  /** The thread that it is about, unless none is left. */
  thread?: number;
  /** That thread's innermost call. */
  frame?: BacktraceFrame;
  /** The points that stopped it. For a watchpoint: its values in the order of time. For a catchpoint: the call. */
  hits: { point: number; before?: string; after?: string; call?: string }[];
  /** For a fault. */
  cause?: string;
  /** What the function gave, after "finish". */
  returned?: string;
}

/** A breakpoint, a watchpoint or a catchpoint. */
export interface DebugPoint {
  /** What `delete` takes. */
  number: number;
  /** For a breakpoint: the lines that it is at in the programs that are running. */
  places: { file: string; line: number }[];
}

/** A variable, or the result of an expression. */
export interface DebugValue {
  /** The variable's name, or the expression. */
  name: string;
  /** As C writes it. */
  type: string;
  /** As `print` shows it. */
  text: string;
}
