// .debug_line: a header that names files, and a program for a small machine whose output is a table of rows.
import { readForm } from "./entries.ts";
import type { Reader, Sections } from "./reader.ts";

export interface LineRow {
  readonly address: number;
  /** An index into the table's files. */
  readonly file: number;
  readonly line: number;
  /** Whether a statement starts here, rather than an instruction that was moved out of one. */
  readonly isStatement: boolean;
  readonly endsPrologue: boolean;
}

export interface LineProgram {
  /** Each is absolute, or relative to the folder that the compiler ran in. */
  readonly files: readonly (string | undefined)[];
  /** Runs of contiguous code. The last row of each only gives its end. */
  readonly sequences: readonly (readonly LineRow[])[];
}

// deno-fmt-ignore
const Op = {
  extended: 0, copy: 1, advancePc: 2, advanceLine: 3, setFile: 4, negateStatement: 6, constantAdvance: 8,
  fixedAdvance: 9, endPrologue: 10,
};
const Extended = { endSequence: 1, setAddress: 2 };
const Content = { path: 1, directory: 2 };

export function readLineProgram(sections: Sections, offset: number): LineProgram {
  const reader = sections.open(".debug_line", offset).unit();
  const version = reader.version();
  if (version === 5) reader.skip(2);
  const header = reader.part(reader.word());
  const stride = header.byte();
  if (version >= 4) header.skip(1);
  const startsAsStatement = header.byte() !== 0;
  const lineBase = header.signed(1), lineRange = header.byte(), firstSpecial = header.byte();
  if (lineRange === 0) throw header.damaged("a line range of 0");
  const operandCounts = header.bytes(firstSpecial - 1);
  const files = version === 5 ? describedFiles(header, sections) : listedFiles(header);

  const sequences: LineRow[][] = [];
  const initial = { address: 0, file: 1, line: 1, isStatement: startsAsStatement, endsPrologue: false };
  let rows: LineRow[] = [], state = { ...initial };
  const addRow = (): void => {
    rows.push({ ...state });
    state.endsPrologue = false;
  };
  while (!reader.atEnd) {
    const op = reader.byte();
    if (op >= firstSpecial) {
      state.address += stride * Math.floor((op - firstSpecial) / lineRange);
      state.line += lineBase + (op - firstSpecial) % lineRange;
      addRow();
    } else if (op === Op.extended) {
      const operands = reader.part(reader.varying());
      const extended = operands.byte();
      if (extended === Extended.setAddress) state.address = operands.word();
      if (extended !== Extended.endSequence) continue;
      addRow();
      sequences.push(rows);
      [rows, state] = [[], { ...initial }];
    } else if (op === Op.copy) addRow();
    else if (op === Op.advancePc) state.address += stride * reader.varying();
    else if (op === Op.advanceLine) state.line += reader.varying(true);
    else if (op === Op.setFile) state.file = reader.varying();
    else if (op === Op.negateStatement) state.isStatement = !state.isStatement;
    else if (op === Op.constantAdvance) state.address += stride * Math.floor((255 - firstSpecial) / lineRange);
    else if (op === Op.fixedAdvance) state.address += reader.unsigned(2);
    else if (op === Op.endPrologue) state.endsPrologue = true;
    else for (let left = operandCounts[op - 1]; left > 0; left--) reader.varying();
  }
  return { files, sequences };
}

export function pathIn(directory: string | undefined, name: string): string {
  return !directory || name.startsWith("/") ? name : `${directory}/${name}`;
}

/** Up to version 4, where both lists count from 1. */
function listedFiles(header: Reader): (string | undefined)[] {
  const directories = [""], files: (string | undefined)[] = [undefined];
  for (let name; (name = header.text()) !== "";) directories.push(name);
  for (let name; (name = header.text()) !== "";) {
    files.push(pathIn(directories[header.varying()], name));
    header.varying(); // its time
    header.varying(); // its size
  }
  return files;
}

/** In version 5 each list first describes its columns. Directory 0 is the compiler's own. */
function describedFiles(header: Reader, sections: Sections): string[] {
  const readTable = (): { path: string; directory: number }[] => {
    const columns = Array.from({ length: header.byte() }, () => [header.varying(), header.varying()]);
    const table = [];
    for (let left = header.varying(); left > 0; left--) {
      const row = new Map(columns.map(([content, form]) => [content, readForm(header, form, sections)]));
      const path = row.get(Content.path);
      if (typeof path !== "string") throw header.damaged("a file without a name");
      table.push({ path, directory: Number(row.get(Content.directory) ?? 0) });
    }
    return table;
  };
  const directories = readTable();
  return readTable().map(({ path, directory }) => pathIn(directory === 0 ? "" : directories[directory]?.path, path));
}
