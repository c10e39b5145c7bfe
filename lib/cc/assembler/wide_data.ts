// Data that is no 32-bit integer: `.float`, `.double` and `.quad`.

import { viewOf } from "../../support/bytes.ts";
import { CompileError } from "../source/diagnostics.ts";
import { integerLiteral } from "../source/literals.ts";
import type { Statement } from "./statement.ts";

export const WIDE_DATA = new Map([
  [".float", { width: 4, isFloating: true }],
  [".single", { width: 4, isFloating: true }],
  [".double", { width: 8, isFloating: true }],
  [".quad", { width: 8, isFloating: false }],
  [".dword", { width: 8, isFloating: false }],
  [".8byte", { width: 8, isFloating: false }],
]);

/** literal = ("+" | "-")? number */
export function parseWideLiteral(statement: Statement, directive: string): Uint8Array {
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
