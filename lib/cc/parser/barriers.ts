// `asm("" : : "r"(x) : "memory")` holds no assembly: it only keeps the optimizer from looking across it.

import { cast, valueOf } from "../semantics/conversions.ts";
import { evaluation, type Statement } from "../syntax/tree.ts";
import { VOID } from "../syntax/types.ts";
import { callLibrary } from "./calls.ts";
import { expression } from "./expressions.ts";
import type { Parser } from "./parser.ts";

/** Whether an `asm` statement with no instruction and no output comes next. */
export function startsBarrier(p: Parser): boolean {
  const open = p.peek(1).text === "volatile" ? 2 : 1;
  return p.at("__asm__") && [0, 1, 2, 3].map((step) => p.peek(open + step).text).join("") === '(""::';
}

/** barrier = "asm" ["volatile"] "(" '""' ":" ":" { string "(" expression ")" | string | "," | ":" } ")" */
export function barrier(p: Parser, out: Statement[]): void {
  const at = p.next();
  p.accept("volatile");
  p.expect("(");
  while (!p.accept(")")) {
    if (p.token.kind === "string" || p.at(",") || p.at(":")) p.next();
    else {
      p.expect("(");
      out.push(evaluation(cast(valueOf(expression(p)), VOID, at)));
      p.expect(")");
    }
  }
  out.push(evaluation(callLibrary(p, "__barrier", [], at)));
}
