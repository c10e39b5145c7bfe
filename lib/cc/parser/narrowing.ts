// Arguments that no prototype converts, and that have 64 bits where the source plainly means 32.
//
// In C89 `-2147483648` and `4294967295` take one word, and `intmax_t` may. Since C99 they take two, so passed as they
// are they would shift every later argument.

import { CONVERSIONS, formatOf, type Formatted } from "../semantics/formats.ts";
import { LIBRARY_ROOT } from "../debug/model.ts";
import { integerLiteral } from "../source/literals.ts";
import type { Token } from "../source/token.ts";
import type { Expression, ExpressionOf } from "../syntax/tree.ts";
import { INT, isPair } from "../syntax/types.ts";

const mentions = new WeakMap<readonly Token[], boolean>();

/** `fixed` is the number of arguments that the prototype has converted. */
export function withNarrowArguments(
  call: ExpressionOf<"call">,
  fixed: number,
  tokens: readonly Token[],
): ExpressionOf<"call"> {
  const isWide = ({ type }: Expression, index: number) => index >= fixed && type.kind === "integer" && isPair(type);
  if (!call.args.some(isWide)) return call;
  const format = formatOf(call);
  const words = format && wordsWantedBy(format);
  const args = call.args.map((operand, index): Expression => {
    const isMeantAsWord = () => words ? words.has(index) : operand.kind === "constant" && !mentions64Bits(tokens);
    // The cast is not folded, so that -Wformat still sees what was written.
    return isWide(operand, index) && isMeantAsWord() ? { kind: "cast", type: INT, at: operand.at, operand } : operand;
  });
  return { ...call, args };
}

/** The indexes of the arguments that the format prints as integers of a word or less. */
function wordsWantedBy({ family, first, text }: Formatted): Set<number> {
  const indexes = new Set<number>();
  let next = first - 1;
  for (const { groups } of family === "printf" && first > 0 ? text.matchAll(CONVERSIONS.printf) : []) {
    const { width, precision, size, letter } = groups!;
    if (letter === "%") continue;
    for (const part of [width, precision]) if (part === "*") indexes.add(next++);
    if (/^[cdiuoxX]$/.test(letter) && !/ll|[Lj]/.test(size)) indexes.add(next);
    next++;
  }
  return indexes;
}

/** Whether the program's own text has a type, a constant or a conversion that needs 64 bits. */
function mentions64Bits(tokens: readonly Token[]): boolean {
  const isSign = ({ kind, text }: Token, index: number): boolean => {
    if (kind === "string") return /(^"|%[^a-z]*)(ll|j)[diouxX]/.test(text);
    if (kind === "identifier") {
      return text === "long" ? tokens[index + 1].text === "long" : /64_t$|intmax_t$/.test(text);
    }
    const literal = kind === "number" ? integerLiteral(text) : undefined;
    return literal !== undefined && (literal.longs > 1 || literal.value >= 2n ** 32n);
  };
  if (!mentions.has(tokens)) {
    mentions.set(
      tokens,
      tokens.some((token, index) => !token.file.name.startsWith(LIBRARY_ROOT) && isSign(token, index)),
    );
  }
  return mentions.get(tokens)!;
}
