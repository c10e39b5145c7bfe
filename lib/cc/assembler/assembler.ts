// A one-pass assembler for the MIPS dialect of GNU as. This file reads statements and obeys directives.
//
// - Whatever depends on an address is left to the linker, even a branch within one section. So no second pass is
//   needed, and the linker is free to delete instructions.
// - A file holds at most as much as an address space does.

import { MAX_ADDRESS_SPACE, type Segments } from "../../exe/executable.ts";
import { describeAssembly, type Listed } from "../debug/assembly.ts";
import { CompileError, type Warn } from "../source/diagnostics.ts";
import { tokenize } from "../source/lexer.ts";
import { literalUnits } from "../source/literals.ts";
import { SourceFile } from "../source/source_file.ts";
import type { Token } from "../source/token.ts";
import { Emitter, type Mode } from "./emitter.ts";
import { assembleInstruction } from "./instructions.ts";
import { HOLE_SIZES, type ObjectFile, type Section } from "./object_file.ts";
import { isConstant, parseConstant, parseExpression, parseOperand } from "./operands.ts";
import { SectionWriter } from "./section_writer.ts";
import { forEachStatement, type Statement } from "./statement.ts";
import { SymbolTable } from "./symbols.ts";

const MAX_ALIGNMENT_BITS = 16;

/** Directives that speak only to debuggers and to other linkers. */
const IGNORED = new Set([
  ...".ent .aent .end .frame .mask .fmask .type .size .file .loc .ident .verstamp".split(" "),
  ...".extern .hidden .insn .module .nan .option .gnu_attribute".split(" "),
]);
const IGNORED_SETTINGS = /^((no)?(macro|mips16|micromips|volatile|bopt|move)|mips[01])$/;
const UNUSED_SECTIONS = /^\.(mdebug|note|comment|debug|gnu)/;

const WIDTHS: Readonly<Record<string, "byte" | "half" | "word">> = {
  ".byte": "byte",
  ".half": "half",
  ".hword": "half",
  ".short": "half",
  ".word": "word",
  ".int": "word",
  ".long": "word",
  ".4byte": "word",
};

export function assemble(tokens: readonly Token[], warn: Warn, debugs = false): ObjectFile {
  const listing = debugs ? new Map<Section, Listed[]>() : undefined;
  const assembler = new Assembler(warn, listing);
  forEachStatement(tokens, (statement) => assembler.assemble(statement));
  const object = assembler.finish();
  return listing ? { ...object, debug: describeAssembly(tokens.at(-1)!.file.name, object, listing) } : object;
}

/** For a compiler's text. The tokens of all of it at once would take many times its memory. */
export function assemblePieces(name: string, pieces: readonly string[], warn: Warn): ObjectFile {
  const assembler = new Assembler(warn);
  for (const text of pieces) {
    forEachStatement(tokenize(new SourceFile(name, text)), (statement) => assembler.assemble(statement));
  }
  return assembler.finish();
}

class Assembler {
  readonly symbols = new SymbolTable();
  readonly #sections = new Map<string, SectionWriter>();
  section = this.#sectionNamed(".text", "code");
  #previousSection = this.section;
  readonly #emitter = new Emitter();
  readonly #pushedModes: Mode[] = [];
  #bytesWritten = 0;

  constructor(readonly warn: Warn, readonly listing?: Map<Section, Listed[]>) {}

  finish(): ObjectFile {
    const sections = [...this.#sections.values()].filter(({ name }) => !UNUSED_SECTIONS.test(name));
    return { sections, symbols: this.symbols.finish(), weakUses: this.symbols.weakUses() };
  }

  /** statement = (label ":")* (name "=" expression | directive | instruction)? */
  assemble(statement: Statement): void {
    while (statement.peek(1)?.text === ":") {
      this.symbols.defineLabel(
        /^\d+$/.test(statement.peek()!.text) ? statement.take() : statement.name(),
        this.section,
      );
      statement.take();
    }
    if (statement.isAtEnd) return;
    const { section } = this;
    const sizeBefore = section.size;
    const name = statement.name();
    if (statement.accept("=")) {
      this.symbols.assign(name, parseExpression(statement, this));
    } else if (name.text[0] === ".") {
      this.#obey(name, statement);
    } else {
      this.#requireContents(name);
      this.#emitter.start(name, section);
      if (this.listing?.has(section) === false) this.listing.set(section, []);
      this.listing?.get(section)?.push([section.size, name]);
      assembleInstruction(this.#emitter, statement.list(() => parseOperand(statement, this)));
    }
    if (!statement.isAtEnd) throw statement.expected("the end of the statement");
    if (section.segment !== "bss") this.#bytesWritten += section.size - sizeBefore;
    if (this.#bytesWritten > MAX_ADDRESS_SPACE) throw new CompileError("the file's code and data pass 16 MiB", name);
  }

  #obey(directive: Token, statement: Statement): void {
    switch (directive.text) {
      case ".text":
      case ".data":
      case ".rdata":
      case ".sdata":
      case ".bss":
      case ".sbss":
        return this.#switchTo(this.#sectionNamed(directive.text, segmentOf(directive.text, "")));
      case ".section":
        return this.#switchTo(this.#parseSection(statement));
      case ".previous":
        return this.#switchTo(this.#previousSection);
      case ".globl":
      case ".global":
        return void statement.list(() => this.symbols.bind(statement.name().text, "global"));
      case ".weak":
        return void statement.list(() => this.symbols.bind(statement.name().text, "weak"));
      case ".local":
        return void statement.list(() => this.symbols.bind(statement.name().text, "local"));
      case ".comm":
      case ".lcomm":
        return this.#common(directive, statement);
      case ".align":
      case ".p2align":
        return this.section.align(1 << parseConstant(statement, this, 0, MAX_ALIGNMENT_BITS));
      case ".balign":
        return this.section.align(this.#parseAlignment(statement));
      case ".ascii":
      case ".asciz":
      case ".asciiz":
      case ".string":
        return void statement.list(() => this.#string(directive, statement));
      case ".space":
      case ".skip":
      case ".zero":
        return this.#space(directive, statement);
      case ".set":
      case ".equ":
        return this.#set(directive, statement);
    }
    if (directive.text in WIDTHS) return void statement.list(() => this.#number(directive, statement));
    if (IGNORED.has(directive.text) || directive.text.startsWith(".cfi_")) return statement.skipRest();
    const hint = /^\.(macro|rept|irp|if|include)/.test(directive.text) ? "; use the C preprocessor's directives" : "";
    throw new CompileError(`the directive ${directive.text} is not supported${hint}`, directive);
  }

  #sectionNamed(name: string, segment: keyof Segments): SectionWriter {
    const section = this.#sections.get(name) ?? new SectionWriter(name, segment);
    this.#sections.set(name, section);
    return section;
  }

  #switchTo(section: SectionWriter): void {
    this.#previousSection = this.section;
    this.section = section;
  }

  /** ".section" name ("," flags ("," type)?)? */
  #parseSection(statement: Statement): SectionWriter {
    let name = statement.take().text.replaceAll('"', "");
    while (!statement.isAtEnd && !statement.accept(",")) name += statement.take().text;
    let attributes = "";
    while (!statement.isAtEnd) attributes += statement.take().text;
    return this.#sectionNamed(name, segmentOf(name, attributes));
  }

  /** ".comm" name "," size ("," alignment)? */
  #common(directive: Token, statement: Statement): void {
    const name = statement.name();
    statement.expect(",");
    const size = this.#parseSize(statement);
    const section = this.#sectionNamed(`common ${name.text}`, "bss");
    section.align(statement.accept(",") ? this.#parseAlignment(statement) : 4);
    this.symbols.defineLabel(name, section);
    section.fill(size, 0);
    if (directive.text === ".comm" && this.symbols.bindingOf(name.text) !== "local") {
      this.symbols.bind(name.text, "common");
    }
  }

  /** A size that is too large for any program is left for the linker, which can name the object at fault. */
  #parseSize(statement: Statement): number {
    return parseConstant(statement, this, 0, 0xffffffff);
  }

  #parseAlignment(statement: Statement): number {
    const start = statement.peek();
    const alignment = parseConstant(statement, this, 1, 1 << MAX_ALIGNMENT_BITS);
    if (alignment & alignment - 1) throw new CompileError("an alignment must be a power of two", start);
    return alignment;
  }

  #number(directive: Token, statement: Statement): void {
    const kind = WIDTHS[directive.text];
    const width = HOLE_SIZES[kind];
    if (directive.text !== ".4byte") this.section.align(width);
    const start = statement.peek()!;
    const value = parseExpression(statement, this);
    if (!isConstant(value) || value.addend !== 0) this.#requireContents(directive);
    if (!isConstant(value)) this.section.relocate(kind, value);
    else if (Math.abs(value.addend) > 256 ** width - 1) this.warn(`${value.addend} is cut to fit a ${kind}`, start);
    this.section.write(value.addend, width);
  }

  #string(directive: Token, statement: Statement): void {
    this.#requireContents(directive);
    if (statement.peek()?.kind !== "string") throw statement.expected("a string");
    for (const byte of literalUnits(statement.take(), this.warn)) this.section.write(byte, 1);
    if (directive.text !== ".ascii") this.section.write(0, 1);
  }

  /** ".space" size ("," byte)? */
  #space(directive: Token, statement: Statement): void {
    const size = this.#parseSize(statement);
    const byte = statement.accept(",") ? parseConstant(statement, this, -128, 255) : 0;
    if (byte !== 0) this.#requireContents(directive);
    if (size > MAX_ADDRESS_SPACE && this.section.segment !== "bss") {
      throw new CompileError("the file's code and data pass 16 MiB", directive);
    }
    this.section.fill(size, byte);
  }

  /** ".set" (setting | name "," expression) */
  #set(directive: Token, statement: Statement): void {
    const name = statement.name();
    if (directive.text === ".equ" || !statement.isAtEnd) {
      statement.expect(",");
      return this.symbols.assign(name, parseExpression(statement, this));
    }
    const { mode } = this.#emitter;
    const isOn = !name.text.startsWith("no");
    if (/^(no)?reorder$/.test(name.text)) this.#emitter.mode = { ...mode, reorders: isOn };
    else if (/^(no)?at$/.test(name.text)) this.#emitter.mode = { ...mode, mayUseAt: isOn };
    else if (name.text === "push") this.#pushedModes.push(mode);
    else if (name.text === "pop" && this.#pushedModes.length === 0) {
      throw new CompileError(".set pop without .set push", name);
    } else if (name.text === "pop") this.#emitter.mode = this.#pushedModes.pop()!;
    else if (!IGNORED_SETTINGS.test(name.text)) throw new CompileError(`.set ${name.text} is not supported`, name);
  }

  #requireContents(at: Token): void {
    if (this.section.segment === "bss") {
      throw new CompileError("the bss holds only zeros; switch to .data or .text", at);
    }
  }
}

function segmentOf(name: string, attributes: string): keyof Segments {
  if (/^\.(text|init|fini)\b/.test(name) || /^"\w*x/.test(attributes)) return "code";
  if (/^\.s?bss\b/.test(name) || attributes.includes("nobits")) return "bss";
  return /^\.s?data\b/.test(name) || /^"\w*w/.test(attributes) ? "data" : "readOnly";
}
