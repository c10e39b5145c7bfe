// The directives that write data.

import { MAX_ADDRESS_SPACE } from "../../exe/executable.ts";
import { viewOf } from "../../support/bytes.ts";
import { CompileError, type Warn } from "../source/diagnostics.ts";
import { integerLiteral, literalUnits } from "../source/literals.ts";
import type { Token } from "../source/token.ts";
import { HOLE_SIZES } from "./object_file.ts";
import { isConstant, parseConstant, parseExpression } from "./operands.ts";
import type { SectionWriter } from "./section_writer.ts";
import type { Statement } from "./statement.ts";
import type { SymbolTable } from "./symbols.ts";

interface Output {
  readonly symbols: SymbolTable;
  readonly section: SectionWriter;
  readonly warn: Warn;
}

const WIDTHS: Readonly<Record<string, "byte" | "half" | "word">> = {
  ".byte": "byte",
  ".half": "half",
  ".hword": "half",
  ".short": "half",
  ".2byte": "half",
  ".word": "word",
  ".int": "word",
  ".long": "word",
  ".4byte": "word",
};

const WIDE_DATA = new Map([
  [".float", { width: 4, isFloating: true }],
  [".single", { width: 4, isFloating: true }],
  [".double", { width: 8, isFloating: true }],
  [".quad", { width: 8, isFloating: false }],
  [".dword", { width: 8, isFloating: false }],
  [".8byte", { width: 8, isFloating: false }],
]);

const STRINGS = [".ascii", ".asciz", ".asciiz", ".string"];
const SPACES = [".space", ".skip", ".zero"];

export function isDataDirective(name: string): boolean {
  return name in WIDTHS || WIDE_DATA.has(name) || STRINGS.includes(name) || SPACES.includes(name) || name === ".fill";
}

export function writeData(out: Output, directive: Token, statement: Statement): void {
  const name = directive.text;
  if (SPACES.includes(name)) return writeSpace(out, directive, statement);
  if (name === ".fill") return writeFill(out, directive, statement);
  const write = name in WIDTHS ? writeNumber : WIDE_DATA.has(name) ? writeWide : writeString;
  statement.list(() => write(out, directive, statement));
}

/** number = expression (":" count)? */
function writeNumber(out: Output, directive: Token, statement: Statement): void {
  const kind = WIDTHS[directive.text];
  const width = HOLE_SIZES[kind];
  if (!/\d/.test(directive.text)) out.section.align(width);
  const start = statement.peek()!;
  const value = parseExpression(statement, out);
  if (!isConstant(value) || value.addend !== 0) requireContents(out, directive);
  if (isConstant(value) && Math.abs(value.addend) > 256 ** width - 1) {
    out.warn(`${value.addend} is cut to fit a ${kind}`, start);
  }
  for (let left = statement.accept(":") ? parseCount(out, statement, width) : 1; left > 0; left--) {
    if (!isConstant(value)) out.section.relocate(kind, value);
    out.section.write(value.addend, width);
  }
}

function parseCount(out: Output, statement: Statement, width: number): number {
  return parseConstant(statement, out, 0, Math.max(0, Math.floor((MAX_ADDRESS_SPACE - out.section.size) / width)));
}

function writeWide(out: Output, directive: Token, statement: Statement): void {
  requireContents(out, directive);
  const bytes = parseWideLiteral(statement, directive.text);
  if (directive.text !== ".8byte") out.section.align(bytes.length);
  for (const byte of bytes) out.section.write(byte, 1);
}

/** ".fill" count ("," width ("," value)?)? */
function writeFill(out: Output, directive: Token, statement: Statement): void {
  const count = parseCount(out, statement, 1);
  const width = statement.accept(",") ? parseConstant(statement, out, 1, 4) : 1;
  const value = statement.accept(",") ? parseConstant(statement, out, -0x80000000, 0xffffffff) : 0;
  if (value !== 0) requireContents(out, directive);
  for (let left = count; left > 0; left--) out.section.write(value, width);
}

function writeString(out: Output, directive: Token, statement: Statement): void {
  requireContents(out, directive);
  if (statement.peek()?.kind !== "string") throw statement.expected("a string");
  while (statement.peek()?.kind === "string") {
    for (const byte of literalUnits(statement.take(), out.warn)) out.section.write(byte, 1);
  }
  if (directive.text !== ".ascii") out.section.write(0, 1);
}

/** ".space" size ("," byte)? */
function writeSpace(out: Output, directive: Token, statement: Statement): void {
  const size = parseSize(out, statement);
  const byte = statement.accept(",") ? parseConstant(statement, out, -128, 255) : 0;
  if (byte !== 0) requireContents(out, directive);
  if (size > MAX_ADDRESS_SPACE && out.section.segment !== "bss") {
    throw new CompileError("the file's code and data pass 16 MiB", directive);
  }
  out.section.fill(size, byte);
}

/** A size that is too large for any program is left for the linker, which can name the object at fault. */
export function parseSize(out: Output, statement: Statement): number {
  return parseConstant(statement, out, 0, 0xffffffff);
}

export function requireContents(out: Output, at: Token): void {
  if (out.section.segment === "bss") {
    throw new CompileError("the bss holds only zeros; switch to .data or .text", at);
  }
}

/** literal = ("+" | "-")? number */
function parseWideLiteral(statement: Statement, directive: string): Uint8Array {
  const { width, isFloating } = WIDE_DATA.get(directive)!;
  const sign = !statement.accept("+") && statement.accept("-") ? -1 : 1;
  const token = statement.take(), bytes = new Uint8Array(width), view = viewOf(bytes);
  if (isFloating && /^(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(token.text)) {
    view[width === 4 ? "setFloat32" : "setFloat64"](0, sign * Number(token.text), true);
    return bytes;
  }
  const value = isFloating ? undefined : integerLiteral(token.text)?.value;
  if (value === undefined || value >> 64n !== 0n) {
    throw new CompileError(`${directive} takes plain numbers that fit`, token);
  }
  view.setBigInt64(0, BigInt(sign) * value, true);
  return bytes;
}
