// The frame of a function that DWARF does not describe, read off its instructions: assembly, or C built without -g.
import { RA, SP } from "../../machine/context.ts";
import type { FrameRule, Saved } from "../dwarf/call_frames.ts";

export const FP = 30;
/** The registers that a call leaves as it found them: $s0-$s7, $gp and $fp. */
export const PRESERVED: readonly number[] = [16, 17, 18, 19, 20, 21, 22, 23, 28, FP];

const ADJUST_SP = 0x27bd, STORE_WORD = 0x2b;
const MOVE_SP_TO_FP = [0x03a0f021, 0x03a0f025];
export const RETURN = 0x03e00008;
const LONGEST_SCAN = 16 * 1024;

/** Without symbols `start` is unknown, and the nearest making of a frame before `address` stands for it. */
export function ruleFromPrologue(
  wordAt: (at: number) => number,
  start: number | undefined,
  address: number,
): FrameRule {
  const saved = new Map<number, Saved>();
  let register = SP, offset = 0;
  const from = start ?? guessStart(wordAt, address & ~3);
  for (let at = from; at < Math.min(address, from + LONGEST_SCAN); at += 4) {
    const word = wordAt(at), immediate = word << 16 >> 16, stored = word >> 16 & 31;
    if (word >>> 16 === ADJUST_SP && immediate < 0 && offset === 0) offset = -immediate;
    else if (MOVE_SP_TO_FP.includes(word)) register = FP;
    else if (word >>> 26 === STORE_WORD && (word >> 21 & 31) === SP && !saved.has(stored)) {
      if (offset > 0 && (stored === RA || PRESERVED.includes(stored))) {
        saved.set(stored, { offset: immediate - offset });
      }
    }
  }
  // At the return the registers are restored, and the frame is gone unless its delay slot is what removes it.
  const returnAt = [address, address - 4].find((at) => wordAt(at) === RETURN);
  if (returnAt === undefined) return { register, offset, saved };
  return { register: SP, offset: wordAt(returnAt + 4) >>> 16 === ADJUST_SP ? offset : 0, saved: new Map() };
}

function guessStart(wordAt: (at: number) => number, address: number): number {
  for (let at = address; at > Math.max(0, address - LONGEST_SCAN); at -= 4) {
    if (wordAt(at) >>> 15 === (ADJUST_SP << 1 | 1) || wordAt(at - 8) === RETURN) return at;
  }
  return address;
}
