// The functions behind 64-bit and floating-point arithmetic must agree with the host, bit for bit. Any NaN will do
// for a NaN. They are called by name, so that each is tried whatever a compiler would do inline.

import { Random } from "../../../lib/support/random.ts";
import type { SoakPart } from "../part.ts";
import {
  bitLength,
  DOUBLE,
  FLOAT,
  floatingEdges,
  integerEdges,
  nearest,
  randomBits,
  randomFloating,
} from "./doubles.ts";
import { type Builder, buildOnce, type Call, callerSource, makeCalls } from "./guest.ts";

type Type = "u32" | "i32" | "u64" | "i64" | "f32" | "f64";
type Value = number | bigint;

interface Helper {
  readonly name: string;
  readonly result: Type;
  readonly parameters: readonly Type[];
  /** Undefined for arguments that the function does not take. */
  expected(a: never, b: never): Value | undefined;
  /** What the caller does with the result. */
  readonly test?: string;
}

const C_TYPES = {
  u32: "unsigned",
  i32: "int",
  u64: "unsigned long long",
  i64: "long long",
  f32: "float",
  f64: "double",
};

const widthOf = (type: Type) => Number(type.slice(1));
const formatOf = (type: Type) => type === "f32" ? FLOAT : type === "f64" ? DOUBLE : undefined;

function valueOf(type: Type, bits: bigint): Value {
  return formatOf(type)?.valueOf(bits) ?? (type[0] === "i" ? BigInt.asIntN : BigInt.asUintN)(widthOf(type), bits);
}

function helper(name: string, types: readonly Type[], expected: Helper["expected"], test?: string): Helper {
  return { name: `__${name}`, result: types[0], parameters: types.slice(1), expected, test };
}

function saturated(type: Type, value: number): bigint | undefined {
  const width = BigInt(widthOf(type));
  const [least, most] = type[0] === "i" ? [-(1n << width - 1n), (1n << width - 1n) - 1n] : [0n, (1n << width) - 1n];
  return Number.isNaN(value) ? undefined : value <= least ? least : value >= most ? most : BigInt(Math.trunc(value));
}

function floatingHelpers(mode: string, type: Type): Helper[] {
  type Operation<Result> = (a: number, b: number) => Result;
  const operations: Record<string, Operation<number>> = {
    add: (a, b) => a + b,
    sub: (a, b) => a - b,
    mul: (a, b) => a * b,
    div: (a, b) => a / b,
  };
  const comparisons: Record<string, [string, Operation<boolean>]> = {
    eq: ["== 0", (a, b) => a === b],
    ne: ["!= 0", (a, b) => a !== b],
    lt: ["< 0", (a, b) => a < b],
    le: ["<= 0", (a, b) => a <= b],
    gt: ["> 0", (a, b) => a > b],
    ge: [">= 0", (a, b) => a >= b],
    unord: ["!= 0", (a, b) => Number.isNaN(a) || Number.isNaN(b)],
  };
  return [
    ...Object.entries(operations).map(([name, operation]) => helper(`${name}${mode}3`, [type, type, type], operation)),
    ...Object.entries(comparisons).map(([name, [test, holds]]) =>
      helper(`${name}${mode}2`, ["i32", type, type], (a, b) => BigInt(holds(a, b)), test)
    ),
    helper(`neg${mode}2`, [type, type], (a: number) => -a),
    ...(["i32", "u32", "i64", "u64"] as const).flatMap((integer) => {
      const [size, isUnsigned] = [widthOf(integer) === 32 ? "si" : "di", integer[0] === "u"];
      return [
        helper(`fix${isUnsigned ? "uns" : ""}${mode}${size}`, [integer, type], (a) => saturated(integer, a)),
        helper(`float${isUnsigned ? "un" : ""}${size}${mode}`, [type, integer], (a) => nearest(formatOf(type)!, a, 1n)),
      ];
    }),
  ];
}

function bitHelpers(mode: string, unsigned: Type, signed: Type): Helper[] {
  const width = widthOf(unsigned);
  const ones = (a: bigint) => a.toString(2).replaceAll("0", "").length;
  const counts: Record<string, (a: bigint) => number> = {
    clz: (a) => width - bitLength(a),
    ctz: (a) => a === 0n ? width : bitLength(a & -a) - 1,
    ffs: (a) => bitLength(a & -a),
    popcount: ones,
    parity: (a) => ones(a) % 2,
  };
  const swapped = (a: bigint) =>
    BigInt("0x" + a.toString(16).padStart(width / 4, "0").match(/../g)!.reverse().join(""));
  return [
    ...Object.entries(counts).map(([name, count]) =>
      helper(`${name}${mode}2`, ["i32", unsigned], (a) => BigInt(count(a)))
    ),
    helper(`clrsb${mode}2`, ["i32", signed], (a: bigint) => BigInt(width - 1 - bitLength(a < 0n ? ~a : a))),
    helper(`bswap${mode}2`, [unsigned, unsigned], swapped),
  ];
}

const quotient = (a: bigint, b: bigint) => b === 0n ? undefined : a / b;
const remainder = (a: bigint, b: bigint) => b === 0n ? undefined : a % b;

const HELPERS: readonly Helper[] = [
  ...floatingHelpers("df", "f64"),
  ...floatingHelpers("sf", "f32"),
  helper("extendsfdf2", ["f64", "f32"], (a: number) => a),
  helper("truncdfsf2", ["f32", "f64"], (a: number) => a),
  ...bitHelpers("si", "u32", "i32"),
  ...bitHelpers("di", "u64", "i64"),
  helper("muldi3", ["u64", "u64", "u64"], (a: bigint, b: bigint) => a * b),
  helper("udivdi3", ["u64", "u64", "u64"], quotient),
  helper("umoddi3", ["u64", "u64", "u64"], remainder),
  helper("divdi3", ["i64", "i64", "i64"], quotient),
  helper("moddi3", ["i64", "i64", "i64"], remainder),
  helper("ashldi3", ["u64", "u64", "u32"], (a: bigint, b: bigint) => a << (b & 63n)),
  helper("lshrdi3", ["u64", "u64", "u32"], (a: bigint, b: bigint) => a >> (b & 63n)),
  helper("ashrdi3", ["i64", "i64", "u32"], (a: bigint, b: bigint) => a >> (b & 63n)),
];

export const ARITHMETIC_SOURCE: string = callerSource(
  HELPERS.map(({ name, result, parameters }) => `${C_TYPES[result]} ${name}(${parameters.map((t) => C_TYPES[t])});`)
    .join("\n"),
  HELPERS.map(({ name, result, parameters: [first, second], test = "" }) => {
    const more = second === undefined ? "" : second === "u32" ? ", b.u32 & 63" : `, b.${second}`;
    return `r.${result} = ${name}(a.${first}${more}) ${test}`;
  }),
);

function expectedOf([index, a, b = 0n]: Call): Value | undefined {
  const { result, parameters: [first, second = first], expected } = HELPERS[index];
  const value = expected(valueOf(first, a) as never, valueOf(second, b) as never);
  return typeof value === "bigint" ? valueOf(result, value) : value && result === "f32" ? Math.fround(value) : value;
}

function check(build: Builder, all: readonly Call[]): number {
  const cases = all.map((call) => [call, expectedOf(call)] as const).filter(([, expected]) => expected !== undefined);
  const results = makeCalls(build(ARITHMETIC_SOURCE), cases.map(([call]) => call));
  cases.forEach(([[index, ...operands], expected], place) => {
    const { name, result } = HELPERS[index];
    const actual = valueOf(result, results[place]);
    if (Object.is(actual, expected)) return;
    throw new Error(`${name}(${operands.map((bits) => `0x${bits?.toString(16)}`)}) gives ${actual}, not ${expected}`);
  });
  return cases.length;
}

/** Every function on every edge, and on each `step`th pair of edges. Gives the number of calls. */
export function checkArithmeticEdges(step: number, build: Builder = buildOnce): number {
  const edgesOf = (type: Type) => formatOf(type) ? floatingEdges(formatOf(type)!) : integerEdges(widthOf(type));
  const calls = HELPERS.flatMap(({ parameters: [first, second] }, index): Call[] => {
    if (!second) return edgesOf(first).map((a) => [index, a]);
    const seconds = second === "u32" ? Array.from({ length: 64 }, (_, count) => BigInt(count)) : edgesOf(second);
    return edgesOf(first).flatMap((a) => seconds.map((b): Call => [index, a, b])).filter((_, n) => n % step === 0);
  });
  return check(build, calls);
}

/** Every function on that many seeded values. Gives the number of calls. */
export function checkArithmetic(seed: number, values: number, build: Builder = buildOnce): number {
  const random = new Random(seed);
  const draw = (type: Type, near?: bigint) =>
    formatOf(type) ? randomFloating(random, formatOf(type)!, near) : randomBits(random, widthOf(type));
  const calls = HELPERS.flatMap(({ parameters: [first, second = first] }, index) =>
    Array.from({ length: values }, (): Call => {
      const a = draw(first);
      return [index, a, draw(second, a)];
    })
  );
  return check(build, calls);
}

const VALUES_A_SEED = 2000;

/** A case is one value for every function. The first seed also has all the edges. */
export const arithmetic: SoakPart = {
  name: "arithmetic",
  defaultCount: 1_000_000,
  run(seed) {
    if (seed === 1) checkArithmeticEdges(1);
    checkArithmetic(seed, VALUES_A_SEED);
    return VALUES_A_SEED;
  },
};
