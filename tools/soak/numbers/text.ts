// printf, scanf and strtod must round correctly. The judge is exact arithmetic on fractions, and for doubles the host's
// own parser as well.

import { Random } from "../../../lib/support/random.ts";
import type { SoakPart } from "../part.ts";
import * as doubles from "./doubles.ts";
import { type Builder, buildOnce, filter } from "./guest.ts";

const { bitsOfDouble, DOUBLE, doubleOf, FLOAT, floatOf, nearest, partsOf, roundedQuotient } = doubles;

/** A line `p BITS FORMAT` is printed; a line `r TEXT` is read in four ways. */
export const TEXT_SOURCE = String.raw`
#include <stdio.h>
#include <stdlib.h>
int main(void) {
    union { double value; unsigned long long bits; } d, scanned_d;
    union { float value; unsigned bits; } f, scanned_f;
    char *line = NULL, *rest;
    size_t size;
    if (!freopen("/in", "r", stdin) || !freopen("/out", "w", stdout) || setvbuf(stdout, NULL, _IOFBF, 0)) return 1;
    while (getline(&line, &size, stdin) > 0) {
        if (*line == 'p') {
            d.bits = strtoull(line + 1, &rest, 16);
            printf(rest + 1, d.value);
            continue;
        }
        d.value = strtod(line + 1, &rest);
        f.value = strtof(line + 1, NULL);
        if (*rest != '\n' || sscanf(line, "r%lf", &scanned_d.value) + sscanf(line, "r%f", &scanned_f.value) != 2) return 2;
        printf("%llx %x %llx %x\n", d.bits, f.bits, scanned_d.bits, scanned_f.bits);
    }
    return 0;
}`;

/** The magnitude times 10^power, to the nearest whole number. */
function scaledByTen(value: number, power: number): bigint {
  const { significand, exponent } = partsOf(value);
  const factor = (two: number, ten: number) => 10n ** BigInt(Math.max(ten, 0)) << BigInt(Math.max(two, 0));
  return roundedQuotient(significand * factor(exponent, power), factor(-exponent, -power));
}

function withPoint(digits: string, places: number, isAlternate: boolean): string {
  const padded = digits.padStart(places + 1, "0");
  const point = padded.length - places;
  return padded.slice(0, point) + (places > 0 || isAlternate ? "." : "") + padded.slice(point);
}

/** The exponent that %e shows. */
function decimalExponent(value: number, places: number): number {
  if (value === 0) return 0;
  let exponent = Math.floor(Math.log10(Math.abs(value))) - 1;
  while (scaledByTen(value, places - exponent) >= 10n ** BigInt(places + 1)) exponent++;
  return exponent;
}

const signed = (exponent: number, digits: number) =>
  (exponent < 0 ? "-" : "+") + String(Math.abs(exponent)).padStart(digits, "0");

/** As the C standard words it, without the sign or any padding. */
function magnitudeAs(letter: string, value: number, precision: number | undefined, isAlternate: boolean): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "nan" : "inf";
  const trimmed = (text: string) => text.replace(/(\.\w*?)0*(?=$|[ep][+-])/, "$1").replace(/\.(?=$|[ep][+-])/, "");
  if (letter === "a") {
    const { significand, exponent } = partsOf(value);
    const places = precision ?? significand.toString(16).padStart(14, "0").slice(1).replace(/0*$/, "").length;
    const digits = roundedQuotient(significand << BigInt(4 * places), 1n << 52n).toString(16);
    return `0x${withPoint(digits, places, isAlternate)}p${signed(value === 0 ? 0 : exponent + 52, 1)}`;
  }
  const places = precision ?? 6;
  if (letter === "f") return withPoint(String(scaledByTen(value, places)), places, isAlternate);
  if (letter === "e") {
    const exponent = decimalExponent(value, places);
    return `${withPoint(String(scaledByTen(value, places - exponent)), places, isAlternate)}e${signed(exponent, 2)}`;
  }
  const last = Math.max(places, 1) - 1;
  const exponent = decimalExponent(value, last);
  const isFixed = exponent >= -4 && exponent <= last;
  const text = magnitudeAs(isFixed ? "f" : "e", value, isFixed ? last - exponent : last, isAlternate);
  return isAlternate ? text : trimmed(text);
}

interface Case {
  readonly line: string;
  accepts(answer: string): boolean;
}

function printing(random: Random, bits: bigint): Case {
  const value = doubleOf(bits);
  const flags = [..."-+ #0"].filter(() => random.below(5) === 0).join("");
  const [letter, width] = [random.pick([..."eeffggEFGaA"]), random.pick([0, 0, random.below(30)])];
  const precision = random.pick([undefined, random.below(4), random.below(20), random.below(20), random.below(60)]);
  const places = random.below(200) === 0 ? random.below(1100) : precision;
  const sign = bits >> 63n ? "-" : flags.includes("+") ? "+" : flags.includes(" ") ? " " : "";
  let text = sign + magnitudeAs(letter.toLowerCase(), value, places, flags.includes("#"));
  if (flags.includes("-")) text = text.padEnd(width);
  else if (!flags.includes("0") || !Number.isFinite(value)) text = text.padStart(width);
  else text = text.replace(/^[-+ ]?(0x)?/, (prefix) => prefix + "0".repeat(Math.max(0, width - text.length)));
  const expected = letter < "a" ? text.toUpperCase() : text;
  const format = `%${flags}${width || ""}${places === undefined ? "" : `.${places}`}${letter}`;
  return { line: `p ${bits.toString(16)} ${format}`, accepts: (answer) => answer === expected };
}

/** Reads digits * 10^exponent, with the point put anywhere. */
function reading(random: Random, digits: bigint, exponent: number): Case {
  const [sign, places] = [random.pick(["", "+", "-"]), random.below(String(digits).length + 5)];
  const text = `${sign}${withPoint(String(digits), places, false)}e${exponent + places}`;
  const power = 10n ** BigInt(Math.abs(exponent));
  const [double, float] = [DOUBLE, FLOAT].map((format) =>
    (sign === "-" ? -1 : 1) * (exponent < 0 ? nearest(format, digits, power) : nearest(format, digits * power, 1n))
  );
  if (!Object.is(double, Number(text))) throw new Error(`the judge and the host disagree on ${text}`);
  return {
    line: `r ${text}`,
    accepts: (answer) =>
      answer.split(" ").every((word, place) =>
        place % 2 ? Object.is(floatOf(BigInt(`0x${word}`)), float) : Object.is(doubleOf(BigInt(`0x${word}`)), double)
      ),
  };
}

/** The point half-way from a number to the next, or a hair to either side of it, perhaps 900 digits further on. */
function nearTie(random: Random, format: doubles.Format, bits: bigint): Case {
  const field = Number(BigInt.asUintN(format.exponentBits, bits >> BigInt(format.fractionBits)));
  const significand = BigInt.asUintN(format.fractionBits, bits) + (field > 0 ? 1n << BigInt(format.fractionBits) : 0n);
  const exponent = Math.max(field, 1) - doubles.biasOf(format) - format.fractionBits - 1;
  const tie = (2n * significand + 1n) * (exponent < 0 ? 5n : 2n) ** BigInt(Math.abs(exponent));
  const further = random.pick([0, 1, 20, random.below(900)]);
  return reading(random, tie * 10n ** BigInt(further) + BigInt(random.below(3) - 1), Math.min(exponent, 0) - further);
}

function randomCase(random: Random): Case {
  const everyday = () => random.below(10 ** random.below(10)) / random.pick([1, 8, 10, 1000, 1024, 1e6]);
  const format = random.pick([DOUBLE, FLOAT]);
  return random.pick([
    () => printing(random, doubles.randomFloating(random, DOUBLE)),
    () => printing(random, bitsOfDouble(everyday())),
    () => nearTie(random, format, doubles.randomFloating(random, format)),
    () =>
      reading(random, doubles.randomBits(random, 64), random.pick([random.below(700) - 370, random.below(90) - 60])),
  ])();
}

/** That many seeded conversions, and if asked those of every edge. Gives their number. */
export function checkText(seed: number, count: number, hasEdges: boolean, build: Builder = buildOnce): number {
  const random = new Random(seed);
  const cases = Array.from({ length: count }, () => randomCase(random));
  for (const format of hasEdges ? [DOUBLE, FLOAT] : []) {
    for (const bits of doubles.floatingEdges(format)) {
      cases.push(nearTie(random, format, bits), printing(random, bitsOfDouble(format.valueOf(bits))));
    }
  }
  const input = new TextEncoder().encode(cases.map(({ line }) => line + "\n").join(""));
  const answers = new TextDecoder().decode(filter(build(TEXT_SOURCE), input)).split("\n");
  cases.forEach(({ line, accepts }, place) => {
    if (!answers[place] || !accepts(answers[place])) {
      throw new Error(`"${line}" is wrongly answered "${answers[place]}"`);
    }
  });
  return cases.length;
}

export const numbersAsText: SoakPart = {
  name: "numbers-as-text",
  defaultCount: 1_000_000,
  run: (seed) => checkText(seed, 5000, true),
};
