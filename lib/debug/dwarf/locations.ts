// DWARF's expressions: programs for a stack machine, which say where a variable is or compute what it was.
import { viewOf, wordsToBytes } from "../../support/bytes.ts";
import { Reader } from "./reader.ts";

export type Location =
  | { readonly in: "memory"; readonly address: number }
  | { readonly in: "register"; readonly register: number }
  /** It is stored nowhere, but known. */
  | { readonly in: "bytes"; readonly bytes: Uint8Array }
  | { readonly in: "pieces"; readonly pieces: readonly { readonly size: number; readonly location: Location }[] }
  /** The optimizer has done away with it, at least here. */
  | { readonly in: "nowhere" };

export const NOWHERE: Location = { in: "nowhere" };

/** What an expression may ask for. Each gives undefined for what is not known. */
export interface Surroundings {
  register(number: number): number | undefined;
  peek(address: number, length: number): Uint8Array;
  frameBase(): number | undefined;
  readonly frameAddress: number | undefined;
}

export const NO_SURROUNDINGS: Surroundings = {
  register: () => undefined,
  peek: () => new Uint8Array(),
  frameBase: () => undefined,
  frameAddress: undefined,
};

const MOST_STEPS = 1000;

// deno-fmt-ignore
const BINARY: Readonly<Record<number, (a: number, b: number) => number>> = {
  0x1a: (a, b) => a & b,    0x1b: (a, b) => a / b,    0x1c: (a, b) => a - b,    0x1d: (a, b) => (a >>> 0) % (b >>> 0),
  0x1e: Math.imul,          0x21: (a, b) => a | b,    0x22: (a, b) => a + b,    0x24: (a, b) => a << b,
  0x25: (a, b) => a >>> b,  0x26: (a, b) => a >> b,   0x27: (a, b) => a ^ b,    0x29: (a, b) => +(a === b),
  0x2a: (a, b) => +(a >= b), 0x2b: (a, b) => +(a > b), 0x2c: (a, b) => +(a <= b), 0x2d: (a, b) => +(a < b),
  0x2e: (a, b) => +(a !== b),
};

/** An operation that is unknown here, such as a register's value on entry, makes the variable "optimized out". */
export function locate(expression: Uint8Array, around: Surroundings): Location {
  const reader = new Reader("a location", expression);
  const pieces: { size: number; location: Location }[] = [];
  const stack: number[] = [];
  let found: Location | undefined;
  const push = (value: number | undefined, plus = 0): void => {
    if (value === undefined) found = NOWHERE;
    stack.push((value ?? 0) + plus | 0);
  };
  const pop = (): number => {
    if (stack.length === 0) throw reader.damaged("an operation without operands");
    return stack.pop()!;
  };
  const load = (size: number): number | undefined => {
    const bytes = around.peek(pop() >>> 0, size);
    return size <= 4 && bytes.length === size
      ? viewOf(Uint8Array.of(...bytes, 0, 0, 0, 0)).getInt32(0, true)
      : undefined;
  };
  const jump = (distance: number, isTaken: boolean): void => {
    if (isTaken) reader.offset = Math.max(0, reader.offset + distance);
  };
  const result = (): Location => found ?? (stack.length > 0 ? { in: "memory", address: pop() >>> 0 } : NOWHERE);

  // deno-fmt-ignore
  for (let steps = 0; !reader.atEnd; steps++) {
    if (steps > MOST_STEPS) throw reader.damaged("an endless loop");
    const op = reader.byte();
    if (op in BINARY) { const right = pop(); push(BINARY[op](pop(), right)); }
    else if (op >= 0x30 && op < 0x50) push(op - 0x30);
    else if (op >= 0x50 && op < 0x70) found = { in: "register", register: op - 0x50 };
    else if (op >= 0x70 && op < 0x90) push(around.register(op - 0x70), reader.varying(true));
    else switch (op) {
      case 0x03: /* addr */
      case 0x0c: /* const4u */
      case 0x0d: /* const4s */        push(reader.word()); break;
      case 0x08: /* const1u */        push(reader.byte()); break;
      case 0x09: /* const1s */        push(reader.signed(1)); break;
      case 0x0a: /* const2u */        push(reader.unsigned(2)); break;
      case 0x0b: /* const2s */        push(reader.signed(2)); break;
      case 0x10: /* constu */         push(reader.varying()); break;
      case 0x11: /* consts */         push(reader.varying(true)); break;
      case 0x06: /* deref */          push(load(4)); break;
      case 0x94: /* deref_size */     push(load(reader.byte())); break;
      case 0x12: /* dup */            push(stack.at(-1)); break;
      case 0x13: /* drop */           pop(); break;
      case 0x14: /* over */           push(stack.at(-2)); break;
      case 0x15: /* pick */           push(stack.at(-1 - reader.byte())); break;
      case 0x16: /* swap */           stack.push(pop(), pop()); break;
      case 0x17: /* rot */            stack.splice(-2, 0, pop()); break;
      case 0x19: /* abs */            push(Math.abs(pop())); break;
      case 0x1f: /* neg */            push(-pop()); break;
      case 0x20: /* not */            push(~pop()); break;
      case 0x23: /* plus_uconst */    push(pop(), reader.varying()); break;
      case 0x28: /* bra */            jump(reader.signed(2), pop() !== 0); break;
      case 0x2f: /* skip */           jump(reader.signed(2), true); break;
      case 0x90: /* regx */           found = { in: "register", register: reader.varying() }; break;
      case 0x91: /* fbreg */          push(around.frameBase(), reader.varying(true)); break;
      case 0x92: /* bregx */          push(around.register(reader.varying()), reader.varying(true)); break;
      case 0x9c: /* call_frame_cfa */ push(around.frameAddress); break;
      case 0x9e: /* implicit_value */ found = { in: "bytes", bytes: reader.bytes(reader.varying()) }; break;
      case 0x9f: /* stack_value */    found ??= { in: "bytes", bytes: wordsToBytes([pop()]) }; break;
      case 0x96: /* nop */
      case 0xf0: /* GNU_uninit */     break;
      case 0x93: /* piece */
        pieces.push({ size: reader.varying(), location: result() });
        found = undefined;
        stack.length = 0;
        break;
      default: return NOWHERE;
    }
  }
  return pieces.length > 0 ? { in: "pieces", pieces } : result();
}
