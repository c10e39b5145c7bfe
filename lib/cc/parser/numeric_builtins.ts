// The built-in functions on numbers: counting bits, checked arithmetic, and the signs and classes of floating values.

import { operation } from "../semantics/arithmetic.ts";
import { convert, integerOf } from "../semantics/conversions.ts";
import { assign, dereference } from "../semantics/objects.ts";
import { CompileError } from "../source/diagnostics.ts";
import { fromBits, fromReal, integerValue, signBit } from "../syntax/numbers.ts";
import type { Expression } from "../syntax/tree.ts";
import {
  BOOL,
  DOUBLE,
  FLOAT,
  type FloatingType,
  INT,
  isPair,
  isSigned,
  LONG,
  LONG_DOUBLE,
  LONG_LONG,
  sizeOf,
  type Type,
  UNSIGNED,
  UNSIGNED_LONG,
  UNSIGNED_LONG_LONG,
  UNSIGNED_SHORT,
  WORD,
} from "../syntax/types.ts";
import type { Builtin } from "./builtins.ts";
import { callLibrary } from "./calls.ts";
import type { Composer } from "./composer.ts";

type NamedBuiltin = [name: string, builtin: Builtin];

/** Each takes the binary digits of its operand, the highest first. */
const BIT_COUNTS: Readonly<Record<string, (digits: string) => number>> = {
  clz: (digits) => digits.search(/1|$/),
  ctz: (digits) => digits.length - 1 - digits.lastIndexOf("1"),
  ffs: (digits) => digits.includes("1") ? digits.length - digits.lastIndexOf("1") : 0,
  clrsb: (digits) => /^(0+|1+)/.exec(digits)![0].length - 1,
  popcount: (digits) => digits.replaceAll("0", "").length,
  parity: (digits) => digits.replaceAll("0", "").length % 2,
};

/** Folds a constant, and calls the library for anything else. */
function onBits(helper: string, type: Type, returns: Type, fold: (digits: string) => number | string): Builtin {
  const build: Builtin["build"] = (c, [operand]) => {
    const value = c.cast(integerOf(operand), type);
    if (value.kind === "constant") {
      return fromBits(BigInt(fold(integerValue(value).toString(2).padStart(8 * sizeOf(type), "0"))), returns, c.at);
    }
    const result = callLibrary(c.p, `__${helper}${isPair(type) ? "di" : "si"}2`, [value], c.at);
    return sizeOf(type) < WORD ? c.cast(c.binary(result, ">>", 16), returns) : result;
  };
  return { count: 1, build };
}

const BITS: NamedBuiltin[] = [
  ...Object.entries(BIT_COUNTS).flatMap(([name, fold]) =>
    ["", "l", "ll"].map((
      suffix,
    ): NamedBuiltin => [name + suffix, onBits(name, suffix === "ll" ? UNSIGNED_LONG_LONG : UNSIGNED, INT, fold)])
  ),
  ...[UNSIGNED_SHORT, UNSIGNED, UNSIGNED_LONG_LONG].map((type): NamedBuiltin => [
    `bswap${8 * type.size}`,
    onBits("bswap", type, type, (digits) => "0b" + digits.match(/.{8}/g)!.reverse().join("")),
  ]),
];

/** The low 64 bits of the exact result, and a test of whether the given value, which has those bits, is not it. */
function exactly(
  c: Composer,
  symbol: string,
  a: Expression,
  b: Expression,
): [Expression, (result: Expression) => Expression] {
  const isNegative = (value: Expression) => isSigned(value.type) ? c.binary(value, "<", 0) : c.cast(0, INT);
  const [x, y] = [a, b].map((value) => c.cast(value, UNSIGNED_LONG_LONG));
  const low = c.keep(c.binary(x, symbol, y));
  if (symbol !== "*") {
    // The exact result is low - borrowed * 2^64, and a negative operand has itself borrowed one.
    const carry = symbol === "+" ? c.binary(0, "-", c.binary(low, "<", x)) : c.binary(x, "<", y);
    const borrowed = c.binary(c.binary(isNegative(a), symbol, isNegative(b)), "+", carry);
    return [low, (result) => c.binary(borrowed, "!=", isNegative(result))];
  }
  const differ = c.binary(c.binary(isNegative(a), "!=", isNegative(b)), "&&", low);
  const wrongSign = (result: Expression) => c.binary(differ, "!=", isNegative(result));
  if (!isPair(a.type) && !isPair(b.type)) return [low, wrongSign];
  const [m, n] = [[a, x], [b, y]].map(([value, bits]) =>
    c.keep(c.choose(isNegative(value), c.binary(0, "-", bits), bits))
  );
  const tooLarge = c.binary(m, "&&", c.binary(c.binary(c.binary(m, "*", n), "/", m), "!=", n));
  return [low, (result) => c.binary(tooLarge, "||", wrongSign(result))];
}

/** Stores what fits of the exact result, and says whether any was lost. With `asksOnly`, the third operand gives just a type. */
function checked(symbol: string, operandType: Type | undefined, asksOnly = false): Builtin {
  const build: Builtin["build"] = (c, [first, second, third]) => {
    const [a, b] = [first, second].map((value) => c.keep(operandType ? c.cast(value, operandType) : integerOf(value)));
    const target = asksOnly ? third : dereference(third, c.at);
    if (target.type.kind !== "integer") {
      throw new CompileError(`'${c.at.text}' needs an integer for its result`, third.at);
    }
    const [low, isWrong] = exactly(c, symbol, a, b);
    const result = c.keep(c.cast(low, target.type));
    if (!asksOnly) c.run(assign(target, result, c.at, () => {}));
    else if (third.kind !== "constant") c.run(third);
    return c.cast(c.binary(c.binary(result, "!=", low), "||", isWrong(result)), BOOL);
  };
  return { count: 3, build };
}

const OVERFLOWS = Object.entries({ add: "+", sub: "-", mul: "*" }).flatMap(([name, symbol]): NamedBuiltin[] => [
  [`${name}_overflow`, checked(symbol, undefined)],
  [`${name}_overflow_p`, checked(symbol, undefined, true)],
  ...Object.entries({ "": [INT, UNSIGNED], l: [LONG, UNSIGNED_LONG], ll: [LONG_LONG, UNSIGNED_LONG_LONG] })
    .flatMap(([suffix, types]) =>
      types.map((type): NamedBuiltin => [`${type.signed ? "s" : "u"}${name}${suffix}_overflow`, checked(symbol, type)])
    ),
]);

type Real = Expression & { readonly type: FloatingType };

/** Its operands are converted to `type`; without one they keep theirs, or become `double`. */
function onReals(count: number, build: (c: Composer, ...args: Real[]) => Expression, type?: Type): Builtin {
  const real = (c: Composer, value: Expression) => {
    const to = type ?? (value.type.kind === "floating" ? value.type : DOUBLE);
    return c.keep(convert(value, to, `the argument of '${c.at.text}'`, c.p.warn)) as Real;
  };
  return { count, build: (c, args) => build(c, ...args.map((value) => real(c, value))) };
}

function masked({ at }: Composer, value: Real, mask: bigint): Real {
  return operation("and", value, fromBits(mask, value.type, at), value.type, at) as Real;
}

function magnitude(c: Composer, value: Real): Real {
  return masked(c, value, ~signBit(value.type));
}

function copySign(c: Composer, value: Real, sign: Real): Expression {
  return operation("or", magnitude(c, value), masked(c, sign, signBit(sign.type)), value.type, c.at);
}

function compareMagnitude(c: Composer, value: Real, symbol: string, bound: number): Expression {
  return c.binary(magnitude(c, value), symbol, fromReal(bound, value.type, c.at));
}

const isNan = (c: Composer, x: Real) => c.binary(x, "!=", x);
const isInfinite = (c: Composer, x: Real) => compareMagnitude(c, x, "==", Infinity);
const isFinite = (c: Composer, x: Real) => compareMagnitude(c, x, "<", Infinity);
const isLarge = (c: Composer, x: Real) =>
  compareMagnitude(c, x, ">=", x.type.size === WORD ? 1.1754943508222875e-38 : 2.2250738585072014e-308);
const hasSign = (c: Composer, x: Real) => c.binary(copySign(c, fromReal(1, x.type, c.at) as Real, x), "<", 0);

const FLOATING: NamedBuiltin[] = [
  ...Object.entries({ "": DOUBLE, f: FLOAT, l: LONG_DOUBLE }).flatMap(([suffix, type]) =>
    Object.entries<Builtin>({
      inf: onReals(0, ({ at }) => fromReal(Infinity, type, at)),
      huge_val: onReals(0, ({ at }) => fromReal(Infinity, type, at)),
      nan: { count: 1, build: ({ at }) => fromReal(NaN, type, at) },
      fabs: onReals(1, magnitude, type),
      copysign: onReals(2, copySign, type),
      isnan: onReals(1, isNan),
      isinf: onReals(1, isInfinite),
      finite: onReals(1, isFinite),
      signbit: onReals(1, hasSign),
    }).map(([name, builtin]): NamedBuiltin => [name + suffix, builtin])
  ),
  ...Object.entries({ isless: "<", islessequal: "<=", isgreater: ">", isgreaterequal: ">=" })
    .map(([name, symbol]): NamedBuiltin => [name, onReals(2, (c, x, y) => c.binary(x, symbol, y))]),
  ["islessgreater", onReals(2, (c, x, y) => c.binary(c.binary(x, "<", y), "||", c.binary(x, ">", y)))],
  ["isunordered", onReals(2, (c, x, y) => c.binary(isNan(c, x), "||", isNan(c, y)))],
  ["isfinite", onReals(1, isFinite)],
  ["isnormal", onReals(1, (c, x) => c.binary(isFinite(c, x), "&&", isLarge(c, x)))],
  ["isinf_sign", onReals(1, (c, x) => c.choose(isInfinite(c, x), c.choose(hasSign(c, x), -1, 1), 0))],
  ["fpclassify", {
    count: 6,
    build: (c, [nan, infinite, normal, subnormal, zero, value]) =>
      onReals(1, (c, x) => {
        const finite = c.choose(isLarge(c, x), normal, c.choose(x, subnormal, zero));
        return c.choose(isFinite(c, x), finite, c.choose(isNan(c, x), nan, infinite));
      }).build(c, [value]),
  }],
];

export const NUMERIC_BUILTINS: readonly NamedBuiltin[] = [...BITS, ...OVERFLOWS, ...FLOATING];
