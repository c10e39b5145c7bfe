// How far the functions of math.h are from the truth, in units in the last place (ulp) of a double. Those that can be
// exact must be. docs/c-library.md states the bounds that are held here.

import { Random } from "../../../lib/support/random.ts";
import type { SoakPart } from "../part.ts";
import * as doubles from "./doubles.ts";
import { Exact } from "./exact.ts";
import { type Builder, buildOnce, type Call, callerSource, makeCalls } from "./guest.ts";

const { bitLength, bitsOfDouble, DOUBLE, doubleOf, doublePower, nearest, partsOf, roundedQuotient } = doubles;

const BOUND = 0.55;
const SPECIAL_BOUND = 1;

type Draw = (random: Random) => number[];

interface Approximation {
  readonly draw: Draw;
  truth(exact: Exact, x: bigint, y: bigint): bigint;
  readonly bound?: number;
  /** For a result below this, the error is measured in this number's last place. */
  readonly floor?: number;
}

const fraction = (random: Random) => Number(doubles.randomBits(random, 53)) / 2 ** 53;
const sign = (random: Random) => random.pick([-1, 1]);

/** A magnitude below 2^most: as often near 1 or near the top as anywhere. */
function sized(random: Random, most: number): number {
  const exponent = random.pick([
    random.below(1074 + most),
    1074 + most - 1 - random.below(12),
    1040 + random.below(40),
  ]);
  return (1 + fraction(random)) * doublePower(Math.min(exponent - 1074, most - 1));
}

const nearOne = (random: Random) => 1 + sign(random) * fraction(random) * doublePower(-1 - random.below(52));
const within = (limit: number): Draw => (random) => [sign(random) * sized(random, 0) * limit];
const anywhere: Draw = (random) => [sign(random) * sized(random, 1024)];
const positive: Draw = (random) => [random.pick([sized(random, 1024), nearOne(random)])];
const unit: Draw = (random) => [sign(random) * random.pick([sized(random, 0), 1 - Math.abs(1 - nearOne(random))])];

/** The last is the double that comes nearest to a multiple of a quarter turn. */
const angle: Draw = (random) =>
  random.below(500) === 0
    ? [6381956970095103 * doublePower(797)]
    : random.pick([anywhere(random), within(100)(random), [Math.PI / 2 * random.below(1e6)]]);

const point: Draw = (random) => {
  const [x] = anywhere(random);
  return [x / 4, random.pick([anywhere(random)[0], x * fraction(random) * sign(random)]) / 4];
};

/** Results from the least to the greatest, where the error of the logarithm tells most. */
const power: Draw = (random) => {
  const x = random.pick([sized(random, 1024), nearOne(random), 0.5 + 1.5 * fraction(random)]);
  return [x, sign(random) * random.pick([fraction(random), sized(random, 0)]) * 740 / Math.log(x)];
};

const sinh = (e: Exact, x: bigint) => (e.exp(x) - e.exp(-x)) / 2n;
const cosh = (e: Exact, x: bigint) => (e.exp(x) + e.exp(-x)) / 2n;
const otherSide = (e: Exact, x: bigint) => e.sqrt(e.one - e.times(x, x));
const abs = (x: bigint) => x < 0n ? -x : x;
const odd = (x: bigint, ofMagnitude: (x: bigint) => bigint) => x < 0n ? -ofMagnitude(-x) : ofMagnitude(x);

const APPROXIMATIONS: Readonly<Record<string, Approximation>> = {
  exp: { draw: within(745), truth: (e, x) => e.exp(x) },
  exp2: { draw: within(1074), truth: (e, x) => e.exp(e.times(x, e.log(2n * e.one))) },
  expm1: { draw: within(709), truth: (e, x) => e.exp(x) - e.one },
  log: { draw: positive, truth: (e, x) => e.log(x) },
  log2: { draw: positive, truth: (e, x) => e.over(e.log(x), e.log(2n * e.one)) },
  log10: { draw: positive, truth: (e, x) => e.over(e.log(x), e.log(10n * e.one)) },
  log1p: { draw: (random) => random.pick([positive, unit])(random), truth: (e, x) => e.log(e.one + x) },
  pow: { draw: power, truth: (e, x, y) => e.exp(e.times(y, e.log(x))) },
  sqrt: { draw: positive, truth: (e, x) => e.sqrt(x), bound: 0.5 },
  cbrt: { draw: anywhere, truth: (e, x) => odd(x, (x) => e.exp(e.log(x) / 3n)) },
  hypot: { draw: point, truth: (e, x, y) => e.hypot(x, y) },
  sin: { draw: angle, truth: (e, x) => e.sin(x) },
  cos: { draw: angle, truth: (e, x) => e.cos(x) },
  tan: { draw: angle, truth: (e, x) => e.over(e.sin(x), e.cos(x)) },
  asin: { draw: unit, truth: (e, x) => e.atan2(x, otherSide(e, x)) },
  acos: { draw: unit, truth: (e, x) => e.atan2(otherSide(e, x), x) },
  atan: { draw: anywhere, truth: (e, x) => e.atan2(x, e.one) },
  atan2: { draw: point, truth: (e, y, x) => e.atan2(y, x) },
  sinh: { draw: within(710), truth: sinh },
  cosh: { draw: within(710), truth: cosh },
  tanh: { draw: within(32), truth: (e, x) => e.over(sinh(e, x), cosh(e, x)) },
  asinh: { draw: anywhere, truth: (e, x) => odd(x, (x) => e.log(x + e.hypot(x, e.one))) },
  acosh: { draw: (random) => [1 + sized(random, 1023)], truth: (e, x) => e.log(x + e.sqrt(e.times(x, x) - e.one)) },
  atanh: { draw: unit, truth: (e, x) => (e.log(e.one + x) - e.log(e.one - x)) / 2n },
  erf: { draw: within(7), truth: (e, x) => e.erf(x) },
  erfc: { draw: within(27), truth: (e, x) => e.one - e.erf(x), bound: SPECIAL_BOUND },
  tgamma: { draw: within(171), truth: (e, x) => e.gamma(x), bound: SPECIAL_BOUND },
  lgamma: { draw: within(171), truth: (e, x) => e.log(abs(e.gamma(x))), bound: SPECIAL_BOUND, floor: 1 },
};

/** Every double is a whole number of these units. */
const UNIT = 1n << 1074n;
const inUnits = (x: number) => (x < 0 ? -1n : 1n) * (partsOf(x).significand << BigInt(partsOf(x).exponent + 1074));
const withSignOf = (x: number, result: number) => result === 0 && doubles.isNegative(x) ? -0 : result;
const nearestMultiple = (x: bigint, y: bigint) => odd(x, (x) => roundedQuotient(x, abs(y)) * abs(y));

/** For finite arguments that are not zero. */
const EXACT: Readonly<Record<string, (x: number, y: number, z: number) => number>> = {
  floor: (x) => Math.floor(x),
  ceil: (x) => Math.ceil(x),
  trunc: (x) => Math.trunc(x),
  round: (x) => Math.sign(x) * Math.round(Math.abs(x)),
  rint: (x) => withSignOf(x, nearest(DOUBLE, nearestMultiple(inUnits(x), UNIT), UNIT)),
  fmod: (x, y) => x % y,
  remainder: (x, y) => withSignOf(x, nearest(DOUBLE, inUnits(x) - nearestMultiple(inUnits(x), inUnits(y)), UNIT)),
  fma: (x, y, z) => nearest(DOUBLE, inUnits(x) * inUnits(y) + inUnits(z) * UNIT, UNIT * UNIT),
};

const NAMES = [...Object.keys(APPROXIMATIONS), ...Object.keys(EXACT)];
const arityOf = (name: string) => name in EXACT ? EXACT[name].length : APPROXIMATIONS[name].truth.length - 1;

export const MATHEMATICS_SOURCE: string = callerSource(
  "#include <math.h>",
  NAMES.map((name) => `r.f64 = ${name}(${["a.f64", "b.f64", "c.f64"].slice(0, arityOf(name))})`),
);

const judges = new Map<number, Exact>();

/** With enough bits for the squares of the arguments and the result, however large or small they are. */
function judgeFor(values: readonly number[]): Exact {
  const range = Math.max(...values.map((value) => Math.abs(partsOf(value).exponent + 52)));
  const precision = 256 * Math.ceil((2 * range + 192) / 256);
  if (!judges.has(precision)) judges.set(precision, new Exact(precision));
  return judges.get(precision)!;
}

/** Throws if the error is past the function's bound. */
function errorOf(name: string, [x, y = 1, z = 1]: readonly number[], result: number): number {
  const wrong = (how: string) => new Error(`${name}(${[x, y, z].slice(0, arityOf(name))}) gives ${result}, ${how}`);
  if (name in EXACT) {
    if (!Object.is(result, EXACT[name](x, y, z))) throw wrong(`not ${EXACT[name](x, y, z)}`);
    return 0;
  }
  const { truth, bound = BOUND, floor = doublePower(-1022) } = APPROXIMATIONS[name];
  if (Number.isNaN(result)) throw wrong("which is not a number");
  const exact = judgeFor([x, y, result, name === "lgamma" ? 1e300 : 1]);
  const right = truth(exact, exact.of(x), exact.of(y));
  if (!Number.isFinite(result)) {
    if (result !== nearest(DOUBLE, right, exact.one)) throw wrong("which overflows too soon");
    return 0;
  }
  const lastPlace = BigInt(Math.max(bitLength(abs(right)), bitLength(exact.of(floor))) - 53);
  const error = Number(abs(exact.of(result) - right) << 20n >> lastPlace) / 2 ** 20;
  if (error > bound) throw wrong(`which is out by ${error} ulp`);
  return error;
}

function drawFor(name: string, random: Random): number[] {
  if (name in APPROXIMATIONS) return APPROXIMATIONS[name].draw(random);
  const x = doubles.randomFloating(random, DOUBLE);
  const [a, b, c] = [x, doubles.randomFloating(random, DOUBLE, x), doubles.randomFloating(random, DOUBLE)].map(
    doubleOf,
  );
  return [a, b, random.pick([c, -a * b, a * b * doublePower(random.below(240) - 120)])];
}

function isInDomain(name: string, values: readonly number[]): boolean {
  const isPole = name.endsWith("gamma") ? values[0] < 0 && Number.isInteger(values[0]) : /^(atanh|log1p)$/.test(name) &&
    Math.abs(values[0]) === 1;
  return !isPole && values.every((value) => Number.isFinite(value) && value !== 0);
}

/** Tries every function on that many seeded arguments. Gives the worst error of each, in ulp. */
export function checkMathematics(seed: number, count: number, build: Builder = buildOnce): Map<string, number> {
  const random = new Random(seed);
  const cases = NAMES.flatMap((name, index) =>
    Array.from({ length: count }, () => {
      let values;
      do values = drawFor(name, random); while (!isInDomain(name, values));
      const [a, b, c] = values.map(bitsOfDouble);
      return { name, values, call: [index, a, b, c] satisfies Call };
    })
  );
  const results = makeCalls(build(MATHEMATICS_SOURCE), cases.map(({ call }) => call));
  const worst = new Map<string, number>();
  cases.forEach(({ name, values }, place) => {
    worst.set(name, Math.max(worst.get(name) ?? 0, errorOf(name, values, doubleOf(results[place]))));
  });
  return worst;
}

const ARGUMENTS_A_SEED = 100;

/** A case is one call of every function. */
export const mathematics: SoakPart = {
  name: "mathematics",
  defaultCount: 10_000,
  run(seed) {
    checkMathematics(seed, ARGUMENTS_A_SEED);
    return ARGUMENTS_A_SEED;
  },
};
