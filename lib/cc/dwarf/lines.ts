// .debug_line: for each unit its files, and a little program whose run gives the line of each address.

import type { FunctionInfo, UnitInfo } from "../debug/model.ts";
import type { AddressOf } from "./unit.ts";
import type { Writer } from "./writer.ts";

const VERSION = 4;
const INSTRUCTION_SIZE = 4;
const Op = { extended: 0, advanceAddress: 2, advanceLine: 3, setFile: 4, flipStatement: 6, endPrologue: 10 };
const Extended = { endSequence: 1, setAddress: 2 };
/** How many operands each standard opcode has. The opcodes after them each move both address and line, and add a row. */
const OPERAND_COUNTS = [0, 1, 1, 1, 1, 0, 0, 0, 1, 0, 0, 1];
const FIRST_SPECIAL = OPERAND_COUNTS.length + 1;
const LINE_BASE = -5;
const LINE_RANGE = 14;
const MAX_SPECIAL_ADVANCE = Math.floor((0x100 - FIRST_SPECIAL) / LINE_RANGE) - 1;

export function writeLines(
  out: Writer,
  { files }: UnitInfo,
  functions: readonly FunctionInfo[],
  addressOf: AddressOf,
): void {
  out.sized(() => {
    out.half(VERSION).sized(() => {
      // One operation to an instruction, and a row is a statement unless it says otherwise.
      out.byte(INSTRUCTION_SIZE, 1, 1, LINE_BASE, LINE_RANGE, FIRST_SPECIAL, ...OPERAND_COUNTS);
      // There are no directories, and a file has no time or size.
      out.byte(0);
      for (const { name } of files) out.text(name).byte(0, 0, 0);
      out.byte(0);
    });
    for (const info of functions) writeSequence(out, info, (offset) => addressOf(info.symbol, offset)!);
  });
}

function writeSequence(out: Writer, { rows, size }: FunctionInfo, addressAt: (offset: number) => number): void {
  let state = { address: addressAt(0), file: 0, line: 1, isStatement: true };
  out.byte(Op.extended, 5, Extended.setAddress).word(state.address);
  for (const { offset, file, line, isStatement, endsPrologue } of rows) {
    const address = addressAt(offset);
    let [instructions, lines] = [Math.floor((address - state.address) / INSTRUCTION_SIZE), line - state.line];
    if (file !== state.file) out.byte(Op.setFile).unsigned(file + 1);
    if (isStatement !== state.isStatement) out.byte(Op.flipStatement);
    if (endsPrologue) out.byte(Op.endPrologue);
    if (instructions > MAX_SPECIAL_ADVANCE) {
      out.byte(Op.advanceAddress).unsigned(instructions);
      instructions = 0;
    }
    if (lines < LINE_BASE || lines >= LINE_BASE + LINE_RANGE) {
      out.byte(Op.advanceLine).signed(lines);
      lines = 0;
    }
    out.byte(FIRST_SPECIAL + instructions * LINE_RANGE + lines - LINE_BASE);
    state = { address, file, line, isStatement };
  }
  out.byte(Op.advanceAddress).unsigned(Math.ceil((addressAt(size) - state.address) / INSTRUCTION_SIZE));
  out.byte(Op.extended, 1, Extended.endSequence);
}
