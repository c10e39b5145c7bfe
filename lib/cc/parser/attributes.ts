// GCC's attributes. Each is obeyed, is a hint that changes nothing a program does, or is reported.

import { CompileError } from "../source/diagnostics.ts";
import { fromByteString } from "../source/source_file.ts";
import type { Token } from "../source/token.ts";
import type { Global } from "../syntax/tree.ts";
import {
  alignOf,
  describe,
  DOUBLE,
  FLOAT,
  INT,
  isSigned,
  LONG_LONG,
  qualified,
  SHORT,
  SIGNED_CHAR,
  type Type,
  UNSIGNED,
  UNSIGNED_CHAR,
  UNSIGNED_LONG_LONG,
  UNSIGNED_SHORT,
} from "../syntax/types.ts";
import { typeName } from "./declarators.ts";
import { integerConstant } from "./expressions.ts";
import { words } from "./keywords.ts";
import type { Parser } from "./parser.ts";
import { startsType } from "./specifiers.ts";

type Flag = "noReturn" | "noInline" | "returnsTwice" | "maybeUnused" | "isKept" | "weak";

/** What passes to a function or a variable of static storage as it is. */
export type GlobalAttributes = Partial<
  Pick<Global, Flag | "constructorPriority" | "destructorPriority" | "format" | "deprecation">
>;

export interface Attributes {
  global?: GlobalAttributes;
  packed?: Token;
  aligned?: number;
  /** The limit of the `#pragma pack` in force, which the preprocessor hands on as an attribute. */
  pragmaPack?: number;
  mode?: Token;
  /** The string that names the other symbol. */
  alias?: Token;
  cleanup?: Token;
  gnuInline?: boolean;
  /** The first of those that mean something only to the linker. */
  forLinker?: Token;
}

/** They promise or ask for something that only an optimiser, a warning or a shared library could use. */
const HINTS = words(
  "access alloc_align alloc_size always_inline artificial assume_aligned cdecl cold common const designated_init " +
    "externally_visible fallthrough far flatten format_arg gcc_struct hot leaf long_call malloc may_alias near " +
    "no_icf no_instrument_function no_reorder no_sanitize no_sanitize_address no_stack_protector noclone nocommon " +
    "nomips16 nonnull nonstring noplt nothrow optimize pure returns_nonnull sentinel short_call visibility " +
    "warn_unused_result",
);

/** To go on without one of these would make a different program. */
const REFUSED = words("ifunc section transparent_union vector_size weakref");

const MAX_ALIGNMENT = 4096;
/** What `aligned` means without a number. */
const BIGGEST_ALIGNMENT = 8;
const DEFAULT_PRIORITY = 65535;

/** Each reads what stands in the attribute's brackets, if `hasOperands`. */
type Reader = (p: Parser, found: Attributes, at: Token, hasOperands: boolean) => unknown;

function forGlobal(read: (p: Parser, hasOperands: boolean) => GlobalAttributes): Reader {
  return (p, found, _, hasOperands) => found.global = { ...found.global, ...read(p, hasOperands) };
}

function forLinker(reader: Reader): Reader {
  return (p, found, at, hasOperands) => {
    found.forLinker ??= at;
    reader(p, found, at, hasOperands);
  };
}

const READERS: ReadonlyMap<string, Reader> = new Map(
  Object.entries<Reader>({
    alias: forLinker((p, found) => found.alias = expectString(p)),
    aligned: (p, found, at, has) => align(found, has ? integerConstant(p, "an alignment") : BIGGEST_ALIGNMENT, at),
    cleanup: (p, found) => found.cleanup = p.expectName(),
    constructor: forLinker(forGlobal((p, has) => ({ constructorPriority: priority(p, has) }))),
    deprecated: forGlobal((p, has) => ({ deprecation: has ? `: ${fromByteString(expectString(p).text)}` : "" })),
    destructor: forLinker(forGlobal((p, has) => ({ destructorPriority: priority(p, has) }))),
    format: forGlobal(format),
    gnu_inline: (_, found) => found.gnuInline = true,
    mode: (p, found) => found.mode = p.expectName(),
    noinline: forGlobal(() => ({ noInline: true })),
    noipa: forGlobal(() => ({ noInline: true })),
    noreturn: forGlobal(() => ({ noReturn: true })),
    packed: (_, found, at) => found.packed = at,
    pragma_pack: (p, found) => found.pragmaPack = integerConstant(p, "an alignment"),
    returns_twice: forGlobal(() => ({ returnsTwice: true })),
    unused: forGlobal(() => ({ maybeUnused: true })),
    used: forGlobal(() => ({ maybeUnused: true, isKept: true })),
    weak: forLinker(forGlobal(() => ({ weak: true }))),
  }),
);

/** attributes = { "__attribute__" "(" "(" [attribute] { "," [attribute] } ")" ")" } */
export function attributes(p: Parser, found: Attributes = {}): Attributes {
  while (p.accept("__attribute__")) {
    p.expect("(");
    p.expect("(");
    do if (p.token.kind === "identifier") attribute(p, found); while (p.accept(","));
    p.expect(")");
    p.expect(")");
  }
  return found;
}

/** attribute = word [ "(" anything ")" ] */
function attribute(p: Parser, found: Attributes): void {
  const at = p.next();
  const name = withoutUnderscores(at);
  const end = p.position + lengthOfBrackets(p, 0);
  const reader = READERS.get(name);
  if (REFUSED.has(name)) throw new CompileError(`the attribute '${name}' is not supported`, at);
  if (reader) reader(p, found, at, p.accept("(") !== undefined && !p.at(")"));
  else if (!HINTS.has(name)) warnIgnored(p, at);
  while (p.position < end && p.token.kind !== "end") p.next();
}

function withoutUnderscores({ text }: Token): string {
  return text.replace(/^__(.*)__$/, "$1");
}

/** For an attribute that is unknown, or stands where it means nothing. */
export function warnIgnored(p: Parser, attribute: Token | undefined, why = ""): void {
  if (attribute) p.warn(`the attribute '${withoutUnderscores(attribute)}' is ignored${why}`, attribute, "attributes");
}

function expectString(p: Parser): Token {
  if (p.token.kind !== "string") throw p.unexpected("a string");
  return p.next();
}

function priority(p: Parser, isGiven: boolean): number {
  const start = p.token;
  const number = isGiven ? integerConstant(p, "a priority") : DEFAULT_PRIORITY;
  if (number >= 0 && number <= DEFAULT_PRIORITY) return number;
  throw new CompileError(`a priority must be 0 to ${DEFAULT_PRIORITY}`, start);
}

/** operands = family "," constant "," constant */
function format(p: Parser): GlobalAttributes {
  const family = withoutUnderscores(p.token).replace("gnu_", "");
  if (family !== "printf" && family !== "scanf") return {};
  p.next();
  const [index, first] = [0, 1].map(() => p.expect(",") && integerConstant(p, "an argument's number"));
  return { format: { family, index, first } };
}

function align(found: Attributes, bytes: number, at: Token): void {
  if (bytes < 1 || bytes > MAX_ALIGNMENT || bytes & bytes - 1) {
    throw new CompileError(`an alignment must be a power of two up to ${MAX_ALIGNMENT}`, at);
  }
  found.aligned = Math.max(found.aligned ?? 1, bytes);
}

/** alignment = "_Alignas" "(" (type-name | constant) ")" */
export function alignment(p: Parser, found: Attributes): void {
  const at = p.next();
  p.expect("(");
  const bytes = startsType(p, p.token) ? alignOf(typeName(p)) : integerConstant(p, "an alignment");
  if (bytes !== 0) align(found, bytes, at);
  p.expect(")");
}

/** For each machine mode: the signed integer and the unsigned one, or the floating type. */
const MODES: ReadonlyMap<string, readonly Type[]> = new Map(Object.entries({
  QI: [SIGNED_CHAR, UNSIGNED_CHAR],
  byte: [SIGNED_CHAR, UNSIGNED_CHAR],
  HI: [SHORT, UNSIGNED_SHORT],
  SI: [INT, UNSIGNED],
  word: [INT, UNSIGNED],
  pointer: [INT, UNSIGNED],
  DI: [LONG_LONG, UNSIGNED_LONG_LONG],
  SF: [FLOAT],
  DF: [DOUBLE],
}));

/** The type of the size that `mode` asks for. */
export function inMode(type: Type, { mode }: Attributes): Type {
  if (!mode) return type;
  const sized = MODES.get(withoutUnderscores(mode))?.at(isSigned(type) ? 0 : -1);
  if (sized?.kind === type.kind) return qualified(sized, type);
  throw new CompileError(`the mode '${mode.text}' is not supported for ${describe(type)}`, mode);
}

/** How many tokens the bracketed group has that starts `distance` ahead: none, if no group starts there. */
function lengthOfBrackets(p: Parser, distance: number): number {
  let length = 0;
  for (let open = 0; open > 0 || (length === 0 && p.peek(distance).text === "(");) {
    const { text, kind } = p.peek(distance + length++);
    if (kind === "end") break;
    open += Number(text === "(") - Number(text === ")");
  }
  return length;
}

/** The first token, from `distance` ahead on, that is not part of an attribute. */
export function peekPastAttributes(p: Parser, distance: number): Token {
  while (p.peek(distance).text === "__attribute__") distance += 1 + lengthOfBrackets(p, distance + 1);
  return p.peek(distance);
}
