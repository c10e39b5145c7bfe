// Whether the arguments of printf, scanf and their like fit the format.

import { CONVERSIONS, formatOf, type Formatted } from "../semantics/formats.ts";
import { fromByteString } from "../source/source_file.ts";
import type { Expression, ExpressionOf } from "../syntax/tree.ts";
import { describe, isPair, type Type } from "../syntax/types.ts";
import { integerIn, nameOr, roomAt, withoutCasts } from "./shapes.ts";
import type { Subject } from "./walk.ts";

/** The integer that each size stands for. Signs do not matter to how an argument is passed. */
const INTEGERS: Readonly<Record<string, string>> = {
  hh: "char",
  h: "short",
  "": "int",
  z: "int",
  t: "int",
  l: "long",
  ll: "long long",
  j: "long long",
};

/** What a conversion takes: a type by its name, or a pointer to one. A pointer to "void" is any pointer. */
interface Wanted {
  readonly name: string;
  readonly isPointer: boolean;
}

export function checkFormats(subject: Subject): void {
  for (const node of subject.expressions) {
    const format = node.kind === "call" && formatOf(node);
    if (format) checkCall(subject, node, format);
  }
}

function checkCall({ warn }: Subject, { args }: ExpressionOf<"call">, format: Formatted): void {
  const { family, text } = format;
  const { at } = args[format.index - 1];
  let next = format.first - 1;
  for (const match of text.matchAll(CONVERSIONS[family])) {
    const { flags, width, precision, size, letter } = match.groups!;
    const conversion = `'${fromByteString(match[0]).trimEnd()}'`;
    if (match[0] === "%%") continue;
    const wanted = wantedBy(family, size, letter);
    if (!wanted) {
      const advice = family === "scanf" && letter === "." ? "it takes no precision" : "for a percent sign, write %%";
      return warn(`${conversion} is no conversion that ${family} knows; ${advice}`, at, "format");
    }
    // A function that takes a va_list has no arguments to check.
    if (format.first === 0 || flags === "*") continue;
    const stars = [width, precision].filter((part) => part === "*").map((): Wanted => ({
      name: "int",
      isPointer: false,
    }));
    for (const want of [...stars, wanted]) {
      const argument = args.at(next++);
      const needs = `${want === wanted ? "" : "the '*' of "}${conversion} needs ${spellWanted(want, letter)}`;
      if (!argument) return warn(`${needs}, but no argument is left for it`, at, "format");
      if (!fits(isPair(asWritten(argument).type) ? asWritten(argument).type : argument.type, want)) {
        const advice = want === wanted ? adviceOn(argument, want, family) : "";
        warn(`${needs}, but argument ${next} is ${describe(asWritten(argument).type)}${advice}`, argument.at, "format");
      } else if (want.isPointer && letter !== "p" && integerIn(argument) === 0) {
        warn(`${needs}, but argument ${next} is null`, argument.at, "format");
      } else if (family === "scanf" && /^[s[]/.test(letter)) {
        const room = roomAt(argument);
        if (!room || Number(width) < room.bytes) continue;
        const reason = `${conversion} stores up to ${Number(width) + 1} bytes, with the final zero, but '${room.name}'`;
        warn(`${reason} has room for ${room.bytes}`, argument.at, "format");
      }
    }
  }
  if (format.first > 0 && next < args.length) {
    warn(`the format has no conversion for argument ${next + 1}; add one, or remove it`, args[next].at, "format");
  }
}

function wantedBy(family: Formatted["family"], size: string, letter: string): Wanted | undefined {
  const isPointer = family === "scanf" || letter === "n";
  if (/^[diuoxXn]$/.test(letter) && size in INTEGERS) {
    return { name: !isPointer && size.startsWith("h") ? "int" : INTEGERS[size], isPointer };
  }
  if (/^[aefg]$/i.test(letter) && /^[lL]?$/.test(size)) {
    return { name: size === "L" ? "long double" : isPointer && size === "" ? "float" : "double", isPointer };
  }
  if (letter === "p" && size === "") return { name: isPointer ? "void *" : "void", isPointer: true };
  if (!/^([cs]|\[[^]+)$/.test(letter) || !/^l?$/.test(size)) return undefined;
  const isCharacter = letter === "c" && !isPointer;
  return { name: isCharacter || size === "l" ? "int" : "char", isPointer: !isCharacter };
}

function spellWanted({ name, isPointer }: Wanted, letter: string): string {
  if (name === "void") return "a pointer";
  const sign = /^[uoxX]$/.test(letter) ? "unsigned " : "";
  return `'${sign}${name}${isPointer ? " *" : ""}'`.replace("* *", "**");
}

function plainName(type: Type): string | undefined {
  if (type.kind === "pointer") return "void *";
  return type.kind === "integer" || type.kind === "floating" ? type.name.replace(/^(un)?signed /, "") : undefined;
}

function fits(type: Type, { name, isPointer }: Wanted): boolean {
  if (!isPointer) return plainName(type) === name;
  return type.kind === "pointer" && (name === "void" || plainName(type.target) === name);
}

/** Before it was promoted. A cast that is written stands at its bracket. */
function asWritten(argument: Expression): Expression {
  return argument.kind === "cast" && argument.at === argument.operand.at ? argument.operand : argument;
}

const LETTERS: Readonly<Record<string, readonly [printf: string, scanf: string]>> = {
  char: ["c", "c"],
  short: ["d", "hd"],
  int: ["d", "d"],
  long: ["ld", "ld"],
  "long long": ["lld", "lld"],
  float: ["f", "f"],
  double: ["f", "lf"],
  "long double": ["Lf", "Lf"],
};

function adviceOn(argument: Expression, wanted: Wanted, family: Formatted["family"]): string {
  const { type } = asWritten(argument);
  const name = withoutCasts(argument).kind === "variable" ? nameOr("", argument).slice(1, -1) : "";
  if (family === "scanf" && type.kind !== "pointer") return `; pass its address${name && `, &${name}`}`;
  if (type.kind === "pointer") {
    const isAddressed = argument.at.text === "&";
    if (isAddressed && (family === "printf" ? fits(type.target, wanted) : /array|pointer/.test(type.target.kind))) {
      return "; leave out the '&'";
    }
    if (plainName(type.target) === "char") return family === "printf" ? "; use %s" : "; use %s or %c";
    if (family === "printf") return fits(type.target, wanted) ? "; put '*' before it, or use %p" : "; use %p";
  }
  const value = type.kind === "pointer" ? type.target : type;
  const letters = LETTERS[plainName(value) ?? ""]?.[Number(family === "scanf")];
  if (!letters) return "";
  return `; use %${value.kind === "integer" && !value.signed ? letters.replace("d", "u") : letters}`;
}
