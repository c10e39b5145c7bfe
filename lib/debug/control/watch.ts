// Follows one watched expression along a stretch of the run, and says which instruction changed it.
//
// It is evaluated again only when it may have changed: after a store to memory that it read, after a system call or a
// switch of threads, and when a local variable that it uses moves, or the register that holds it changes.
import type { Access } from "../../machine/access.ts";
import { equalBytes } from "../../support/bytes.ts";
import type { Range } from "../dwarf/ranges.ts";
import { unlessRefused } from "../errors.ts";
import { type Frame, frameAddressOf, framesOf, type Memory, registerOf } from "../stack/frames.ts";
import { OPTIMIZED_OUT, showResult } from "../values/format.ts";
import { frozen, scalarOf, type Value } from "../values/value.ts";
import type { Hit, Point } from "./points.ts";
import type { Recording } from "./recording.ts";
import { isSystemCall, type Moment, type Subject } from "./subject.ts";

export type Watchpoint = Point & { readonly kind: "watchpoint" };

export interface Change {
  readonly hit: Hit;
  /** The instruction that made it, unless that came before the stretch. */
  readonly culprit: Moment | undefined;
}

interface Sample {
  /** Undefined if it is optimized out, or cannot be read. */
  readonly bytes: Uint8Array | undefined;
  readonly show: () => string;
  /** Whether it is an object in memory that the variables only lead to, and so is there even while they are not. */
  readonly isIndirect?: boolean;
}

export function overlaps({ start, end }: Range, { address, size }: Access): boolean {
  return address >>> 0 < end && start < (address >>> 0) + size;
}

/** Whether an expression goes through a pointer, or may. */
export function isIndirection(text: string): boolean {
  return /->|[*[]/.test(text);
}

export class Watch {
  readonly #recording: Recording;
  #last: Sample | undefined;
  #read: Range[] = [];
  /** What the last sample went by, if its frame was the innermost: registers' values, and where the locals were. */
  #basis: { registers: [number, number | undefined][]; homes: (Uint8Array | undefined)[] } | undefined;
  #lastThread = 0;
  /** Whether the instruction that has just run was a store to what the expression read. */
  #wasStore = false;
  /** The instruction that has just run, if it may have changed the value. */
  #suspect: Moment | undefined;
  #lastInFrame: Moment | undefined;
  /** The system calls that are under way, by thread. */
  readonly #calls = new Map<number, Moment>();

  constructor(readonly point: Watchpoint, recording: Recording) {
    this.#recording = recording;
  }

  /** Is called before each instruction, with the thread that runs it. */
  changeBefore(thread: Subject | undefined): Change | undefined {
    const id = thread?.id ?? 0, call = this.#calls.get(id), isInFrame = thread !== undefined && this.#isInFrame(thread);
    const isDue = this.#wasStore || call || id !== this.#lastThread ||
      (isInFrame ? this.#hasNewBasis(thread) : this.#suspect);
    if (!isDue) return undefined;
    this.#calls.delete(id);
    const before = this.#last, after = this.#sample();
    // A variable that is optimized out for a while has not changed by that.
    if (after?.bytes === undefined && before !== undefined && after?.show() === OPTIMIZED_OUT) return undefined;
    this.#last = after;
    if (before === undefined || after === undefined || isSame(before, after)) return undefined;
    if (after.isIndirect && before.bytes === undefined && before.show() === OPTIMIZED_OUT) return undefined;
    const culprit = this.#suspect ?? call ?? (isInFrame ? this.#lastInFrame : [...this.#calls.values()].at(-1));
    return { hit: { point: this.point, change: { before: before.show(), after: after.show() } }, culprit };
  }

  /** Is called after `changeBefore`. */
  note(thread: Subject, access: Access | undefined): void {
    this.#lastThread = thread.id;
    this.#suspect = undefined;
    this.#wasStore = false;
    if (thread.processId !== this.point.process) return;
    this.#wasStore = access?.isWrite === true && this.#read.some((range) => overlaps(range, access));
    if (this.#isInFrame(thread)) this.#suspect = this.#lastInFrame = this.#recording.moment;
    else if (this.#wasStore) this.#suspect = this.#recording.moment;
    if (isSystemCall(thread.symbols.wordAt(thread.context.pc))) this.#calls.set(thread.id, this.#recording.moment);
  }

  /** For a change whose culprit was not seen: whether this instruction could be it. */
  couldBeCulprit(thread: Subject, noticedBy: number): boolean {
    if (thread.processId !== this.point.process) return false;
    const isCall = isSystemCall(thread.symbols.wordAt(thread.context.pc));
    return this.#isInFrame(thread) || (isCall && (thread.id === noticedBy || this.point.activation === undefined));
  }

  #isInFrame({ id, symbols, context }: Subject): boolean {
    const { activation } = this.point;
    return activation?.thread === id && (activation.scope?.function.covers(context.pc) ?? true) &&
      frameAddressOf(symbols, context) === activation.address;
  }

  #hasNewBasis({ context }: Subject): boolean {
    const { locals, usedRegisters } = this.point.activation!, basis = this.#basis;
    return basis === undefined || usedRegisters ||
      basis.registers.some(([number, value]) => registerOf(context, number) !== value) ||
      basis.homes.some((home, index) => locals[index].expressionAt(context.pc) !== home);
  }

  #sample(): Sample | undefined {
    const found = this.frame();
    const read: Range[] = this.#read = [];
    this.#basis = undefined;
    if (found === undefined) return undefined;
    const used: [number, number | undefined][] = [];
    const registers = new Proxy(found.registers, {
      get(all, key) {
        used.push([Number(key), all[Number(key)]]);
        return all[Number(key)];
      },
    });
    const memory: Memory = {
      peek(address, length) {
        read.push({ start: address, end: address + length });
        return found.memory.peek(address, length);
      },
    };
    const frame = { ...found, memory, registers };
    return unlessRefused((): Sample => {
      const homes = this.point.activation?.locals.map((local) => local.expressionAt(found.pc));
      if (homes && !found.isCaller) this.#basis = { registers: used, homes };
      const object = this.point.expression(frame), value = frozen(object, frame);
      const isIndirect = object.location.in === "memory" && isIndirection(this.point.text);
      return { bytes: significantBytes(value, found), show: () => showResult(value, found), isIndirect };
    }, () => ({ bytes: undefined, show: () => "<unreadable>" }));
  }

  /** The one in which the expression is evaluated. */
  frame(): Frame | undefined {
    const { activation, process } = this.point;
    const thread = this.#recording.threads().find(({ id, processId }) =>
      activation ? id === activation.thread : processId === process
    );
    for (const frame of thread ? framesOf(thread) : []) {
      if (activation === undefined) return frame;
      if (frame.address === activation.address && frame.scope?.function === activation.scope?.function) return frame;
    }
    return undefined;
  }
}

/** A bit-field shares its bytes with its neighbours. */
function significantBytes(value: Value, frame: Frame): Uint8Array | undefined {
  if (value.location.in !== "bytes") return undefined;
  return value.bits ? new Uint8Array(BigInt64Array.of(BigInt(scalarOf(value, frame))).buffer) : value.location.bytes;
}

function isSame({ bytes: a }: Sample, { bytes: b }: Sample): boolean {
  return a === undefined || b === undefined ? a === b : equalBytes(a, b);
}
