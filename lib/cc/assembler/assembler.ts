// A one-pass assembler for the MIPS dialect of GNU as. This file reads statements and obeys directives.
//
// - Whatever depends on an address is left to the linker, even a branch within one section. So no second pass is
//   needed, and the linker is free to delete instructions.
// - A file holds at most as much as an address space does.

import { MAX_ADDRESS_SPACE, type Segments } from "../../exe/executable.ts";
import { describeAssembly, type Listed } from "../debug/assembly.ts";
import { CompileError, type Warn } from "../source/diagnostics.ts";
import { tokenize } from "../source/lexer.ts";
import { SourceFile } from "../source/source_file.ts";
import type { Token } from "../source/token.ts";
import { isDataDirective, parseSize, requireContents, writeData } from "./data.ts";
import { Emitter, type Mode } from "./emitter.ts";
import { assembleInstruction } from "./instructions.ts";
import { type Consumer, Macros } from "./macros.ts";
import type { ObjectFile, Section } from "./object_file.ts";
import { parseConstant, parseExpression, parseOperand } from "./operands.ts";
import { SectionWriter } from "./section_writer.ts";
import { forEachStatement, type Statement } from "./statement.ts";
import { SymbolTable } from "./symbols.ts";

const MAX_ALIGNMENT_BITS = 16;

/** Directives that speak only to debuggers and to other linkers. */
const IGNORED = new Set([
  ...".ent .aent .end .frame .mask .fmask .type .size .file .loc .ident .verstamp".split(" "),
  ...".extern .hidden .insn .module .nan .option .gnu_attribute".split(" "),
  ...".title .sbttl .list .nolist".split(" "),
]);
const IGNORED_SETTINGS = /^((no)?(macro|mips16|micromips|volatile|bopt|move)|mips[01])$/;
const UNUSED_SECTIONS = /^\.(mdebug|note|comment|debug|gnu)/;

export function assemble(tokens: readonly Token[], warn: Warn, debugs = false): ObjectFile {
  const listing = debugs ? new Map<Section, Listed[]>() : undefined;
  const assembler = new Assembler(warn, listing);
  const macros = new Macros(assembler);
  forEachStatement(tokens, (statement) => macros.take(statement));
  macros.finish();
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

class Assembler implements Consumer {
  readonly symbols = new SymbolTable();
  readonly #sections = new Map<string, SectionWriter>();
  section = this.#sectionNamed(".text", "code");
  #previousSection = this.section;
  readonly #emitter = new Emitter();
  readonly #pushedModes: Mode[] = [];
  readonly #pushedSections: SectionWriter[] = [];
  #bytesWritten = 0;

  constructor(readonly warn: Warn, readonly listing?: Map<Section, Listed[]>) {}

  finish(): ObjectFile {
    const sections = [...this.#sections.values()].filter(({ name }) => !UNUSED_SECTIONS.test(name));
    return { sections, symbols: this.symbols.finish(), weakUses: this.symbols.weakUses() };
  }

  constant(statement: Statement): number {
    return parseConstant(statement, this, -0x80000000, 0xffffffff);
  }

  isDefined(name: string): boolean {
    return this.symbols.isDefined(name);
  }

  defineLabels(statement: Statement): void {
    while (statement.peek(1)?.text === ":") {
      this.symbols.defineLabel(
        /^\d+$/.test(statement.peek()!.text) ? statement.take() : statement.name(),
        this.section,
      );
      statement.take();
    }
  }

  /** statement = (label ":")* (name "=" expression | directive | instruction)? */
  assemble(statement: Statement): void {
    this.defineLabels(statement);
    if (statement.isAtEnd) return;
    const { section } = this;
    const sizeBefore = section.size;
    const name = statement.name();
    if (statement.accept("=") || statement.accept("==")) {
      this.symbols.assign(name, parseExpression(statement, this));
    } else if (name.text[0] === ".") {
      this.#obey(/[A-Z]/.test(name.text) ? { ...name, text: name.text.toLowerCase() } : name, statement);
    } else {
      requireContents(this, name);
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
        // To SPIM the number is an address, and to GNU as a subsection. Either way the linker places the section.
        if (!statement.isAtEnd) this.constant(statement);
        return this.#switchTo(this.#sectionNamed(directive.text, segmentOf(directive.text, "")));
      case ".section":
        return this.#switchTo(this.#parseSection(statement));
      case ".pushsection":
        this.#pushedSections.push(this.section);
        return this.#switchTo(this.#parseSection(statement));
      case ".popsection":
        if (this.#pushedSections.length === 0) throw new CompileError(".popsection without .pushsection", directive);
        return this.#switchTo(this.#pushedSections.pop()!);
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
        return this.#align(1 << parseConstant(statement, this, 0, MAX_ALIGNMENT_BITS), statement);
      case ".balign":
        return this.#align(this.#parseAlignment(statement), statement);
      case ".org":
        return this.section.fill(
          parseConstant(statement, this, this.section.size, MAX_ADDRESS_SPACE) - this.section.size,
          0,
        );
      case ".set":
      case ".equ":
      case ".eqv":
      case ".equiv":
        return this.#set(directive, statement);
    }
    if (isDataDirective(directive.text)) return writeData(this, directive, statement);
    if (IGNORED.has(directive.text) || directive.text.startsWith(".cfi_")) return statement.skipRest();
    throw new CompileError(`the directive ${directive.text} is not supported`, directive);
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
    statement.accept(",");
    const size = parseSize(this, statement);
    const section = this.#sectionNamed(`common ${name.text}`, "bss");
    section.align(statement.accept(",") ? this.#parseAlignment(statement) : 4);
    this.symbols.defineLabel(name, section);
    section.fill(size, 0);
    if (directive.text === ".comm" && this.symbols.bindingOf(name.text) !== "local") {
      this.symbols.bind(name.text, "common");
    }
  }

  #parseAlignment(statement: Statement): number {
    const start = statement.peek();
    const alignment = parseConstant(statement, this, 1, 1 << MAX_ALIGNMENT_BITS);
    if (alignment & alignment - 1) throw new CompileError("an alignment must be a power of two", start);
    return alignment;
  }

  /** Only zeros may be asked for as the padding. */
  #align(alignment: number, statement: Statement): void {
    if (statement.accept(",")) parseConstant(statement, this, 0, 0);
    this.section.align(alignment);
  }

  /** ".set" (setting | name "," expression) */
  #set(directive: Token, statement: Statement): void {
    const name = statement.name();
    if (directive.text !== ".set" || !statement.isAtEnd) {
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
}

function segmentOf(name: string, attributes: string): keyof Segments {
  if (/^\.(text|init|fini)\b/.test(name) || /^"\w*x/.test(attributes)) return "code";
  if (/^\.s?bss\b/.test(name) || attributes.includes("nobits")) return "bss";
  return /^\.s?data\b/.test(name) || /^"\w*w/.test(attributes) ? "data" : "readOnly";
}
