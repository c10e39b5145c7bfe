// Values as text, the way GDB shows them.
import { equalBytes } from "../../support/bytes.ts";
import { decodeValidText, escapeText } from "../../support/text.ts";
import { unlessRefused } from "../errors.ts";
import { type IntegerType, plain, type PlainType, sizeOf, type Type, typeName } from "../symbols/types.ts";
import { address, bytesOf, inaccessible, partOf, scalarOf, type Store, type Value } from "./value.ts";

/** Hexadecimal, decimal, unsigned, octal, binary, character, and address. */
export const FORMAT_LETTERS = "xduotca";

const SHOWN_ELEMENTS = 200, SHOWN_VALUES = 2000, DEEPEST = 20;
const LEAST_REPEATS = 10;
export const OPTIMIZED_OUT = "<optimized out>";
const ESCAPES: Readonly<Record<string, string>> = Object.fromEntries(
  [..."\x07\b\t\n\v\f\r\\"].map((character, index) => [character, `\\${"abtnvfr\\"[index]}`]),
);

/** Throws if the value itself cannot be read. A part of it that cannot says so in its place. */
export function showValue(value: Value, store: Store, letter?: string): string {
  if (value.location.in === "memory" && plain(value.type).kind !== "function") {
    bytesOf({ ...value, type: firstByteOf(value.type), bits: undefined }, store);
  }
  return new Printer(store, letter).show(value, 0);
}

function firstByteOf(type: Type): Type {
  return sizeOf(type) > 8 ? { kind: "void", name: "" } : type;
}

/** As `print` shows it: a pointer says what it points to. */
export function showResult(value: Value, store: Store, letter?: string): string {
  const type = plain(value.type), text = showValue(value, store, letter);
  const needsType = type.kind === "pointer" && !isCharacter(type.target) && !letter && text !== OPTIMIZED_OUT;
  return needsType ? `(${escapeText(typeName(value.type))}) ${text}` : text;
}

/** For lists of variables, in which one that is broken must not hide the rest. */
export function showAnyway(value: () => Value, store: Store): string {
  return unlessRefused(() => showValue(value(), store), ({ message }) => `<error: ${message}>`);
}

export function showAddress(at: number, { symbols }: Pick<Store, "symbols">): string {
  const label = at === 0 ? undefined : symbols.labelAt(at);
  return address(at) + (label === undefined ? "" : ` <${escapeText(label)}>`);
}

/** The string at an address, and how many bytes of it that shows. */
export function showString(at: number, { memory }: Store): { text: string; size: number } {
  const bytes = memory.peek(at, SHOWN_ELEMENTS + 1), nul = bytes.indexOf(0);
  if (bytes.length === 0) return { text: `<error: ${inaccessible(at).message}>`, size: 1 };
  if (nul >= 0) return { text: quoted(bytes.subarray(0, nul), '"'), size: nul + 1 };
  return { text: `${quoted(bytes.subarray(0, SHOWN_ELEMENTS), '"')}...`, size: Math.min(bytes.length, SHOWN_ELEMENTS) };
}

function isCharacter(type: Type): boolean {
  const bare = plain(type);
  return bare.kind === "integer" && bare.shownAs === "character";
}

/** As a C literal. UTF-8 stays readable; any other byte is in octal. */
function quoted(bytes: Uint8Array, quote: string): string {
  const text = decodeValidText(bytes);
  const plainly = (text ?? String.fromCharCode(...bytes)).replace(
    text === undefined ? /[^ -~]|[\\'"]/g : /[^ -~\x80-\uffff]|[\\'"]/g,
    (character) =>
      ESCAPES[character] ??
        (/['"]/.test(character) ? character.replace(quote, `\\${quote}`) : `\\${octal(character.charCodeAt(0))}`),
  );
  return quote + plainly.replace(/[^ -~]+/g, escapeText) + quote;
}

function octal(byte: number): string {
  return byte.toString(8).padStart(3, "0");
}

class Printer {
  #left = SHOWN_VALUES;

  constructor(readonly store: Store, readonly letter: string | undefined) {}

  show(value: Value, depth: number): string {
    const type = plain(value.type), { location } = value;
    this.#left--;
    if (location.in === "nowhere") return OPTIMIZED_OUT;
    if (type.kind === "void") return "void";
    if (type.kind === "function") {
      return `{${escapeText(typeName(type))}} ${
        showAddress(location.in === "memory" ? location.address : 0, this.store)
      }`;
    }
    if (type.kind !== "record" && type.kind !== "array") return this.#scalar(value, type);
    if (depth > DEEPEST) return "{...}";
    if (type.kind === "array") return this.#array(value, type, depth);
    const members = type.members();
    if (members === undefined) return "<incomplete type>";
    const parts: string[] = [];
    for (const member of members) {
      if (this.#left <= 0) return `{${[...parts, "..."].join(", ")}}`;
      const text = this.#part(() => partOf(value, member, this.store), depth);
      parts.push(member.name === undefined ? text : `${escapeText(member.name)} = ${text}`);
    }
    return `{${parts.join(", ")}}`;
  }

  #part(value: () => Value, depth: number): string {
    return unlessRefused(() => this.show(value(), depth + 1), ({ message }) => `<error: ${message}>`);
  }

  #array(value: Value, { element, length }: PlainType & { kind: "array" }, depth: number): string {
    const { location } = value, stride = sizeOf(element);
    if (length === undefined || stride === 0) return location.in === "memory" ? address(location.address) : "{}";
    const bytes = unlessRefused(() => bytesOf(value, this.store), () => undefined);
    if (bytes && isCharacter(element) && this.letter === undefined) return showCharacters(bytes);
    const bytesAt = (index: number): Uint8Array => bytes!.subarray(index * stride, (index + 1) * stride);
    const parts: string[] = [];
    let index = 0;
    while (index < length && parts.length < SHOWN_ELEMENTS && this.#left > 0) {
      let run = 1;
      while (bytes && index + run < length && equalBytes(bytesAt(index), bytesAt(index + run))) run++;
      const text = this.#part(() => partOf(value, { type: element, offset: index * stride }, this.store), depth);
      parts.push(run < LEAST_REPEATS ? text : `${text} <repeats ${run} times>`);
      index += run < LEAST_REPEATS ? 1 : run;
    }
    return `{${parts.join(", ")}${index < length ? "..." : ""}}`;
  }

  #scalar(value: Value, type: PlainType): string {
    if (bytesOf(value, this.store) === undefined) return OPTIMIZED_OUT;
    const scalar = scalarOf(value, this.store);
    if (typeof scalar === "number") {
      if (this.letter === undefined || !Number.isFinite(scalar)) return showFloat(scalar, sizeOf(type));
      return showInFormat(BigInt(Math.trunc(scalar)), 8, this.letter, this.store);
    }
    if (this.letter !== undefined) return showInFormat(scalar, sizeOf(type), this.letter, this.store);
    if (type.kind !== "pointer") return showInteger(scalar, type as IntegerType);
    const at = Number(scalar), isText = isCharacter(type.target) && at !== 0;
    // A small number that is taken for a pointer to data has nothing to do with the function at that address.
    const isStray = this.store.symbols.isCode(at - at % 4) && plain(type.target).kind !== "function";
    return (isStray ? address(at) : showAddress(at, this.store)) +
      (isText ? ` ${showString(at, this.store).text}` : "");
  }
}

/** The NULs at its end are left out. */
function showCharacters(bytes: Uint8Array): string {
  const length = bytes.findLastIndex((byte) => byte !== 0) + 1;
  return quoted(bytes.subarray(0, Math.min(length, SHOWN_ELEMENTS)), '"') + (length > SHOWN_ELEMENTS ? "..." : "");
}

function showInteger(value: bigint, { enumerators, shownAs }: IntegerType): string {
  for (const [name, constant] of enumerators ?? []) if (constant === value) return escapeText(name);
  if (shownAs === "boolean" && (value === 0n || value === 1n)) return String(value === 1n);
  return shownAs === "character" ? showCharacter(value) : String(value);
}

function showCharacter(value: bigint): string {
  return `${value} ${quoted(Uint8Array.of(Number(value & 0xffn)), "'")}`;
}

/** The fewest digits that read back as the same number. */
function showFloat(value: number, size: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "nan" : value > 0 ? "inf" : "-inf";
  for (let digits = 1; size === 4; digits++) {
    if (Math.fround(Number(value.toPrecision(digits))) === value) return String(Number(value.toPrecision(digits)));
  }
  return String(value);
}

export function showInFormat(value: bigint, size: number, letter: string, store: Pick<Store, "symbols">): string {
  const unsigned = BigInt.asUintN(8 * size, value);
  if (letter === "x") return address(unsigned);
  if (letter === "o") return unsigned === 0n ? "0" : `0${unsigned.toString(8)}`;
  if (letter === "t") return unsigned.toString(2);
  if (letter === "c") return showCharacter(BigInt.asIntN(8, value));
  if (letter === "a") return showAddress(Number(BigInt.asUintN(32, value)), store);
  return String(letter === "u" ? unsigned : BigInt.asIntN(8 * size, value));
}
