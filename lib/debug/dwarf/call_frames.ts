// .debug_frame: for each instruction, where its function's frame is and where the caller's registers were saved.
//
// The frame's address (DWARF's CFA) is the stack pointer as the caller had it, so it names one call from start to end.
import { SP } from "../../machine/context.ts";
import { countLeading } from "../../support/search.ts";
import { covers, type Range } from "./ranges.ts";
import { Reader, type Sections } from "./reader.ts";

/** Where the caller's value of a register is: at an offset from the frame's address, in a register, or nowhere. */
export type Saved = { readonly offset: number } | { readonly register: number } | "lost";

export interface FrameRule {
  /** The frame's address is this register plus the offset. */
  readonly register: number;
  readonly offset: number;
  /** A register that is not here still has the caller's value. */
  readonly saved: ReadonlyMap<number, Saved>;
}

interface Common {
  readonly codeStride: number;
  readonly dataStride: number;
  readonly instructions: Uint8Array;
}

interface Description extends Range {
  readonly common: Common;
  readonly instructions: Uint8Array;
}

const SECTION = ".debug_frame";
const COMMON_MARK = 0xffffffff;
const REGISTER_COUNT = 128;
/** Far more than a compiler writes for a function. It bounds the time that one frame takes. */
const MOST_STEPS = 8192, STEPS_A_COPY = 16;

export class CallFrames {
  readonly #descriptions: Description[] = [];

  /** `isLinked` tells a function that starts at an address from one that the linker dropped. */
  constructor(sections: Sections, isLinked: (start: number) => boolean) {
    const commons = new Map<number, Common>();
    for (const section = sections.open(SECTION); !section.atEnd;) {
      const reader = section.unit();
      const commonAt = reader.atEnd ? COMMON_MARK : reader.word();
      if (commonAt === COMMON_MARK) continue;
      if (!commons.has(commonAt)) commons.set(commonAt, readCommon(sections.open(SECTION, commonAt).unit()));
      const start = reader.word(), end = start + reader.word();
      const description = { start, end, common: commons.get(commonAt)!, instructions: reader.rest() };
      if (isLinked(start)) this.#descriptions.push(description);
    }
    this.#descriptions.sort((a, b) => a.start - b.start);
  }

  ruleAt(address: number): FrameRule | undefined {
    const description = this.#descriptions[countLeading(this.#descriptions, ({ start }) => start <= address) - 1];
    if (description === undefined || !covers(description, address)) return undefined;
    const { common, instructions, start } = description;
    const initial = follow(common.instructions, common, { register: SP, offset: 0, saved: new Map() }, Infinity, 0);
    return follow(instructions, common, initial, address, start);
  }
}

function readCommon(reader: Reader): Common {
  if (reader.word() !== COMMON_MARK) throw reader.damaged("a frame that refers to nothing");
  const version = reader.byte();
  if (reader.text() !== "") throw reader.damaged("an unknown extension");
  if (version >= 4) reader.skip(2);
  const codeStride = reader.varying(), dataStride = reader.varying(true);
  reader.varying(); // the register with the return address, which on MIPS is always $ra
  return { codeStride, dataStride, instructions: reader.rest() };
}

/** Runs the instructions, which start at address `at`, until they pass `target`. */
function follow(instructions: Uint8Array, common: Common, initial: FrameRule, target: number, at: number): FrameRule {
  const reader = new Reader(SECTION, instructions);
  const { codeStride, dataStride } = common;
  const remembered: FrameRule[] = [];
  let { register, offset } = initial, saved = new Map(initial.saved);
  const save = (number: number, where: Saved | undefined): void => {
    if (number >= REGISTER_COUNT) throw reader.damaged("an unknown register");
    if (where === undefined) saved.delete(number);
    else saved.set(number, where);
  };
  const restore = (number: number): void => save(number, initial.saved.get(number));

  // deno-fmt-ignore
  for (let steps = 0; !reader.atEnd && at <= target; steps++) {
    if (steps > MOST_STEPS) throw reader.damaged("an endless description");
    const op = reader.byte();
    switch (op & 0xc0 || op) {
      case 0x00: /* nop */                break;
      case 0x40: /* advance_loc */        at += codeStride * (op & 63); break;
      case 0x80: /* offset */             save(op & 63, { offset: dataStride * reader.varying() }); break;
      case 0xc0: /* restore */            restore(op & 63); break;
      case 0x01: /* set_loc */            at = reader.word(); break;
      case 0x02: /* advance_loc1 */       at += codeStride * reader.byte(); break;
      case 0x03: /* advance_loc2 */       at += codeStride * reader.unsigned(2); break;
      case 0x04: /* advance_loc4 */       at += codeStride * reader.word(); break;
      case 0x05: /* offset_extended */    save(reader.varying(), { offset: dataStride * reader.varying() }); break;
      case 0x11: /* offset_extended_sf */ save(reader.varying(), { offset: dataStride * reader.varying(true) }); break;
      case 0x06: /* restore_extended */   restore(reader.varying()); break;
      case 0x07: /* undefined */          save(reader.varying(), "lost"); break;
      case 0x08: /* same_value */         save(reader.varying(), undefined); break;
      case 0x09: /* register */           save(reader.varying(), { register: reader.varying() }); break;
      case 0x0a: /* remember_state */     remembered.push({ register, offset, saved: new Map(saved) }); steps += STEPS_A_COPY; break;
      case 0x0c: /* def_cfa */            register = reader.varying(); offset = reader.varying(); break;
      case 0x12: /* def_cfa_sf */         register = reader.varying(); offset = dataStride * reader.varying(true); break;
      case 0x0d: /* def_cfa_register */   register = reader.varying(); break;
      case 0x0e: /* def_cfa_offset */     offset = reader.varying(); break;
      case 0x13: /* def_cfa_offset_sf */  offset = dataStride * reader.varying(true); break;
      case 0x2e: /* GNU_args_size */      reader.varying(); break;
      case 0x0b: /* restore_state */ {
        const earlier = remembered.pop() ?? initial;
        [register, offset, saved] = [earlier.register, earlier.offset, new Map(earlier.saved)];
        steps += STEPS_A_COPY;
        break;
      }
      default: throw reader.damaged(`the unknown instruction 0x${op.toString(16)}`);
    }
  }
  return { register, offset, saved };
}
