import { CompileError } from "../source/diagnostics.ts";
import type { Global } from "../syntax/tree.ts";

/** Lines are joined this many at a time, since one string takes far less memory than many. */
const LINES_IN_A_PIECE = 1000;
/** Far more than fit in an address space. It only stops a hopeless file early. */
const MAX_LINES = 12_000_000;

/** The text of one file. Each function and object has its own section, so that the linker can leave it out. */
export class Listing {
  readonly #pieces: string[] = [];
  readonly #lines = ["\t.set\tnoreorder", "\t.set\tnoat"];
  /** The globals that the text so far refers to or defines. */
  readonly needed = new Set<Global>();
  #labels = 0;

  line(op: string, operands?: string): void {
    this.#add(operands ? `\t${op}\t${operands}` : `\t${op}`);
  }

  /** The text, in pieces that each end with a line. */
  finish(): string[] {
    this.#endPiece();
    return this.#pieces;
  }

  #add(line: string): void {
    if (this.#lines.push(line) === LINES_IN_A_PIECE) this.#endPiece();
  }

  #endPiece(): void {
    this.#pieces.push([...this.#lines.splice(0), ""].join("\n"));
    if (this.#pieces.length * LINES_IN_A_PIECE > MAX_LINES) {
      throw new CompileError("the file's code and data pass 16 MiB");
    }
  }

  label(name: string): void {
    this.#add(`${name}:`);
  }

  newLabel(): string {
    return `.L${++this.#labels}`;
  }

  address(global: Global, offset: number): string {
    this.needed.add(global);
    return global.label + (offset > 0 ? "+" : "") + (offset || "");
  }

  section(kind: "text" | "rodata" | "data" | "bss", name: string, align: number): void {
    const flags = { text: '"ax",@progbits', rodata: '"a",@progbits', data: '"aw",@progbits', bss: '"aw",@nobits' };
    this.#add("");
    this.line(".section", `.${kind}.${name},${flags[kind]}`);
    this.line(".align", String(Math.log2(align)));
  }

  /** Whatever `contents` prints becomes the global. */
  define(global: Global, contents: () => void): void {
    const { label, exported, type } = global;
    const isNamed = !label.startsWith(".L");
    if (exported) this.line(global.weak ? ".weak" : ".globl", label);
    if (isNamed) this.line(".type", `${label}, @${type.kind === "function" ? "function" : "object"}`);
    this.label(label);
    contents();
    if (isNamed) this.line(".size", `${label}, .-${label}`);
  }
}
