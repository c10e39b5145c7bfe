// The words of an expression, and the values of those that are constants.
import { encodeText, quoteText } from "../../support/text.ts";
import { DebuggerError } from "../errors.ts";
import * as C from "../symbols/types.ts";
import { makeValue, type Value } from "./value.ts";

const TOKEN =
  /\.?\d(?:[eE][-+](?<!0[xX].*)|[\w.])*|[\p{L}_$][\p{L}\p{N}_$]*|'(?:\\.|[^\\'])*'|"(?:\\.|[^\\"])*"|->|\+\+|--|<<|>>|&&|\|\||::|[-+*\/%&|^<>=!]=|\S/gu;
const MOST_TOKENS = 500;
const ESCAPES: Readonly<Record<string, number>> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, e: 27 };

export function tokensOf(text: string): string[] {
  const tokens = text.length > 20 * MOST_TOKENS ? undefined : text.match(TOKEN) ?? [];
  if (tokens === undefined || tokens.length > MOST_TOKENS) throw new DebuggerError("the expression is too long");
  return tokens;
}

export function isName(token: string): boolean {
  return /^[\p{L}_]/u.test(token);
}

export function literalValue(token: string): Value | undefined {
  if (/^\.?\d/.test(token)) return numberValue(token);
  if (!/^['"]./.test(token)) return undefined;
  const bytes = unescaped(token.slice(1, -1));
  if (token[0] === '"') {
    const type: C.Type = { kind: "array", element: C.CHAR, length: bytes.length + 1 };
    return { type, location: { in: "bytes", bytes: Uint8Array.from(bytes) } };
  }
  if (bytes.length !== 1) throw new DebuggerError(`${quoteText(token)} is not one character`);
  return makeValue(C.CHAR, bytes[0]);
}

function unescaped(text: string): number[] {
  return [...text.matchAll(/\\x([\da-f]{1,2})|\\([0-7]{1,3})|\\(.)|./giu)].flatMap(([whole, hex, octal, letter]) => {
    if (hex ?? octal) return [hex ? parseInt(hex, 16) : parseInt(octal, 8)];
    return letter in ESCAPES ? [ESCAPES[letter]] : [...encodeText(letter ?? whole)];
  });
}

function numberValue(token: string): Value {
  const real = /^((?:\d+\.\d*|\.\d+)(?:e[-+]?\d+)?|\d+e[-+]?\d+)([fl]?)$/i.exec(token);
  if (real) return makeValue(real[2].toLowerCase() === "f" ? C.FLOAT : C.DOUBLE, Number(real[1]));
  const [, digits, suffix] = /^(0x[\da-f]+|0b[01]+|0[0-7]*|[1-9]\d*)(u?l{0,2}|l{1,2}u)$/.exec(token.toLowerCase()) ??
    [];
  if (digits === undefined) throw new DebuggerError(`${quoteText(token)} is not a number`);
  const value = BigInt(digits.replace(/^0(?=\d)/, "0o"));
  const type = [C.INT, C.UNSIGNED, C.LONG_LONG, C.UNSIGNED_LONG_LONG].find(({ size, isSigned }) =>
    value < 1n << BigInt(8 * size - +isSigned) && (size === 8 || !suffix.includes("ll")) &&
    (suffix.includes("u") ? !isSigned : isSigned || digits[0] === "0" || size === 8)
  );
  if (type === undefined) throw new DebuggerError(`${token} does not fit in 64 bits`);
  return makeValue(type, value);
}
