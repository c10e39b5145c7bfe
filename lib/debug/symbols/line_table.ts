// Addresses to lines and back, over all of a program's files.
import { type LineProgram, pathIn } from "../dwarf/lines.ts";
import type { Range } from "../dwarf/ranges.ts";
import { countLeading } from "../../support/search.ts";

export interface SourceFile {
  /** As the compiler was given it. */
  readonly name: string;
  /** Where it was on the compiler's host. */
  readonly path: string;
  /** Whether it is part of the C library, which is rarely where a bug is. */
  isLibrary: boolean;
}

export interface SourceLine {
  readonly file: SourceFile;
  readonly line: number;
}

export interface Row extends SourceLine {
  readonly address: number;
  readonly isStatement: boolean;
  readonly endsPrologue: boolean;
}

export const LIBRARY_FOLDER = "<nachos>/";

/** Where the library is in the folder that `nachos sdk` writes. It is known by its start file. */
const SDK_LIBRARY_FOLDER = "libc/";

export function isSameLine(a: SourceLine | undefined, b: SourceLine | undefined): boolean {
  return a?.file === b?.file && a?.line === b?.line;
}

export class LineTable {
  /** By name. */
  readonly files = new Map<string, SourceFile>();
  /** Line 0 marks code that belongs to no line, and the end of a sequence. */
  #rows: Row[] = [];
  #sequences: Row[][] = [];
  #statements: ReadonlySet<number> | undefined;

  /** Gives the program's files, by the numbers that its unit uses for them. */
  add(
    { files, sequences }: LineProgram,
    directory: string | undefined,
    isLinked: (start: number) => boolean,
  ): (SourceFile | undefined)[] {
    const numbered = files.map((name) => name === undefined ? undefined : this.#fileNamed(name, directory));
    const unknown = { name: "", path: "", isLibrary: true };
    for (const sequence of sequences) {
      if (!isLinked(sequence[0].address)) continue;
      const end = sequence.at(-1)!.address;
      this.#sequences.push(sequence.map((row): Row => {
        const file = numbered[row.file], hasLine = file !== undefined && row.address < end && row.line > 0;
        return { ...row, file: file ?? unknown, line: hasLine ? row.line : 0, isStatement: row.isStatement && hasLine };
      }));
    }
    return numbered;
  }

  /** After the last `add`. */
  seal(): void {
    this.#rows = this.#sequences.sort((a, b) => a[0].address - b[0].address).flat();
    this.#sequences = [];
    if (!this.files.has(`${SDK_LIBRARY_FOLDER}start.S`)) return;
    for (const file of this.files.values()) file.isLibrary ||= file.name.startsWith(SDK_LIBRARY_FOLDER);
  }

  /** Of several rows for one address the last statement counts, as in GDB: those before it have no code. */
  at(address: number): Row | undefined {
    const last = this.#rows[countLeading(this.#rows, (row) => row.address <= address) - 1];
    if (!last?.line) return undefined;
    return this.statementsIn({ start: last.address, end: last.address + 1 }).at(-1) ?? last;
  }

  statementsIn({ start, end }: Range): Row[] {
    const index = (address: number): number => countLeading(this.#rows, (row) => row.address < address);
    return this.#rows.slice(index(start), index(end)).filter((row) => row.isStatement);
  }

  statementBefore(address: number): Row | undefined {
    let index = countLeading(this.#rows, (row) => row.address < address) - 1;
    while (index >= 0 && !this.#rows[index].isStatement) index--;
    return this.#rows[index];
  }

  startsStatement(address: number): boolean {
    this.#statements ??= new Set(this.#rows.filter((row) => row.isStatement).map((row) => row.address));
    return this.#statements.has(address);
  }

  #fileNamed(name: string, directory: string | undefined): SourceFile {
    if (!this.files.has(name)) {
      this.files.set(name, { name, path: pathIn(directory, name), isLibrary: name.startsWith(LIBRARY_FOLDER) });
    }
    return this.files.get(name)!;
  }
}
