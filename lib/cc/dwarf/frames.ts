// .debug_frame: for each function, how the rule for finding its caller changes from instruction to instruction.

import { viewOf } from "../../support/bytes.ts";
import { CALLER_SAVED, RA, SP } from "../codegen/mips.ts";
import { findUnwinding, type FrameRule } from "./unwinding.ts";
import { Writer } from "./writer.ts";

const Op = {
  nothing: 0x00,
  advanceFar: 0x04,
  lost: 0x07,
  same: 0x08,
  inRegister: 0x09,
  setBase: 0x0c,
  setOffset: 0x0e,
  savedSigned: 0x11,
  /** These two have a small operand in their low bits. */
  advance: 0x40,
  saved: 0x80,
};
const COMMON_ID = 0xffffffff;
const CODE_STEP = 4;
const DATA_STEP = -4;
const AT_ENTRY: FrameRule = { base: SP, offset: 0, saved: new Map(), returnsBy: RA };

/** The function at address 0 is the start code, which has no caller. */
export function writeFrames(
  code: Uint8Array,
  functions: readonly (readonly [start: number, end: number])[],
): Uint8Array {
  const out = new Writer();
  const record = (contents: () => void) =>
    out.sized(() => {
      contents();
      while (out.size % 4 !== 0) out.byte(Op.nothing);
    });
  const lose = (mask: number) => {
    for (let register = 0; register < RA; register++) if (mask >> register & 1) out.byte(Op.lost, register);
  };
  record(() => {
    out.word(COMMON_ID).byte(1).text("").unsigned(CODE_STEP).signed(DATA_STEP).byte(RA).byte(Op.setBase, SP, 0);
    lose(CALLER_SAVED);
  });
  for (const [start, end] of functions) {
    record(() => {
      out.word(0).word(start).word(end - start);
      if (start === 0) return out.byte(Op.lost, RA);
      const { rules, lost } = findUnwinding(viewOf(code), start, end);
      lose(lost);
      let written = 0;
      rules.forEach((rule, index) => {
        const changes = changesBetween(rules[index - 1] ?? AT_ENTRY, rule);
        if (changes.length === 0) return;
        if (index - written < Op.advance) out.byte(Op.advance + index - written);
        else out.byte(Op.advanceFar).word(index - written);
        out.bytes(changes);
        written = index;
      });
    });
  }
  return out.finish();
}

function changesBetween(old: FrameRule, rule: FrameRule): ArrayLike<number> & Iterable<number> {
  const { base, offset, saved, returnsBy } = rule;
  if (base === old.base && offset === old.offset && saved === old.saved && returnsBy === old.returnsBy) return [];
  const out = new Writer();
  if (isKnown(rule) && (base !== old.base || !isKnown(old))) out.byte(Op.setBase, base!).unsigned(offset);
  else if (isKnown(rule) && offset !== old.offset) out.byte(Op.setOffset).unsigned(offset);
  for (const register of new Set([RA, ...old.saved.keys(), ...saved.keys()])) {
    const [before, after] = [old, rule].map((each) => ruleFor(register, each));
    if (String(before) !== String(after)) out.bytes(after);
  }
  return out.finish();
}

function isKnown({ base, offset }: FrameRule): boolean {
  return base !== undefined && offset >= 0;
}

/** With no frame, there is no return address either: so a backtrace ends, rather than going astray. */
function ruleFor(register: number, rule: FrameRule): Iterable<number> {
  const offset = rule.saved.get(register);
  const holder = register === RA ? rule.returnsBy : register;
  if (!isKnown(rule) || (offset ?? holder) === undefined) return [Op.lost, register];
  if (offset === undefined) return holder === register ? [Op.same, register] : [Op.inRegister, register, holder!];
  const steps = Math.trunc(offset / DATA_STEP);
  const out = new Writer();
  return (steps >= 0 ? out.byte(Op.saved + register).unsigned(steps) : out.byte(Op.savedSigned, register).signed(steps))
    .finish();
}
