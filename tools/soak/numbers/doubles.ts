// Floating-point numbers as bits and as exact fractions, and the values at which arithmetic tends to go wrong.

import type { Random } from "../../../lib/support/random.ts";

const view = new DataView(new ArrayBuffer(8));

export function doubleOf(bits: bigint): number {
  view.setBigUint64(0, BigInt.asUintN(64, bits));
  return view.getFloat64(0);
}

export function bitsOfDouble(value: number): bigint {
  view.setFloat64(0, value);
  return view.getBigUint64(0);
}

export function floatOf(bits: bigint): number {
  view.setUint32(0, Number(BigInt.asUintN(32, bits)));
  return view.getFloat32(0);
}

export interface Format {
  readonly fractionBits: number;
  readonly exponentBits: number;
  valueOf(bits: bigint): number;
}

export const DOUBLE: Format = { fractionBits: 52, exponentBits: 11, valueOf: doubleOf };
export const FLOAT: Format = { fractionBits: 23, exponentBits: 8, valueOf: floatOf };

export const biasOf = (format: Format): number => 2 ** (format.exponentBits - 1) - 1;
export const bitLength = (number: bigint): number => number === 0n ? 0 : number.toString(2).length;
export const isNegative = (value: number): boolean => value < 0 || Object.is(value, -0);

/** The magnitude of a finite double, as significand * 2^exponent. */
export function partsOf(value: number): { significand: bigint; exponent: number } {
  const bits = bitsOfDouble(Math.abs(value));
  const field = Number(bits >> 52n);
  return { significand: BigInt.asUintN(52, bits) | (field > 0 ? 1n << 52n : 0n), exponent: Math.max(field, 1) - 1075 };
}

/** The nearest whole number to a fraction that is not negative; on a tie, the even one. */
export function roundedQuotient(top: bigint, bottom: bigint): bigint {
  const quotient = top / bottom;
  return quotient + (2n * (top % bottom) + (quotient & 1n) > bottom ? 1n : 0n);
}

/** The number of that format which is nearest to top / bottom. */
export function nearest(format: Format, top: bigint, bottom: bigint): number {
  if (top < 0n) return -nearest(format, -top, bottom);
  const scaled = (by: number): [bigint, bigint] => by < 0 ? [top << BigInt(-by), bottom] : [top, bottom << BigInt(by)];
  let magnitude = bitLength(top) - bitLength(bottom);
  const [a, b] = scaled(magnitude);
  if (a < b) magnitude--;
  const unit = Math.max(magnitude, 1 - biasOf(format)) - format.fractionBits;
  const value = Number(roundedQuotient(...scaled(unit))) * doublePower(unit);
  return format === FLOAT ? Math.fround(value) : value;
}

export function doublePower(exponent: number): number {
  if (exponent > 1023) return Infinity;
  return doubleOf(exponent < -1022 ? 1n << BigInt(exponent + 1074) : BigInt(exponent + 1023) << 52n);
}

/** Random bits, often with long runs of ones or zeros, which are what make carries and ties. */
export function randomBits(random: Random, width: number): bigint {
  const noise = () => BigInt(random.word()) << 32n | BigInt(random.word());
  const run = () => (1n << BigInt(random.below(width + 1))) - 1n;
  const kinds = [
    noise,
    noise,
    () => run() ^ run(),
    () => noise() & run(),
    () => noise() & ~run(),
    () => noise() | run(),
  ];
  return BigInt.asUintN(width, random.pick(kinds)());
}

/** The bits of a number. Its exponent is anywhere, near that of `near`, near that of 1, or at either end. */
export function randomFloating(random: Random, format: Format, near = 0n): bigint {
  const { fractionBits, exponentBits } = format;
  const spread = random.pick([2, 8, 2 * fractionBits + 30]);
  const centre = random.pick([
    random.below(2 ** exponentBits),
    random.below(2 ** exponentBits),
    biasOf(format),
    biasOf(format) + 32,
    Number(near >> BigInt(fractionBits)),
    Number(near >> BigInt(fractionBits)),
  ]);
  const exponent = BigInt.asUintN(exponentBits, BigInt(centre + random.below(spread) - (spread >> 1)));
  const signAndExponent = BigInt(random.below(2)) << BigInt(exponentBits) | exponent;
  return signAndExponent << BigInt(fractionBits) | randomBits(random, fractionBits);
}

/** Zeros, subnormal numbers, infinities and NaNs, and the numbers around 1 and around each integer type's limit. */
export function floatingEdges(format: Format): bigint[] {
  const { fractionBits, exponentBits } = format;
  const [bias, top, one] = [biasOf(format), 2 ** exponentBits - 1, 1n << BigInt(fractionBits)];
  const offsets = [-fractionBits - 1, -1, 0, 1, fractionBits, 31, 32, 63, 64];
  const exponents = [0, 1, 2, bias >> 1, ...offsets.map((offset) => bias + offset), top - 1, top];
  const magnitudes = exponents.flatMap((field) =>
    [0n, 1n, one / 2n, one / 2n + 1n, one - 1n].map((rest) => BigInt(field) * one + rest)
  );
  return magnitudes.flatMap((bits) => [bits, bits | one << BigInt(exponentBits)]);
}

/** Small numbers, and those around the powers of two at which a word, a float or a double runs out of bits. */
export function integerEdges(width: number): bigint[] {
  const powers = [1, 16, 24, 25, 31, 32, 33, 48, 53, 54, 63].map((power) => 1n << BigInt(power));
  const all = [0n, 10n, ...powers.flatMap((power) => [power - 1n, power, power + 1n, power + (power >> 24n) + 1n])];
  return [...new Set(all.flatMap((number) => [number, -number]).map((number) => BigInt.asUintN(width, number)))];
}
