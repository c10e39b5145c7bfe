// The value of a floating literal. It is rounded once, from the exact fraction: by way of a double, a float can go wrong.

/** By size in bytes: the bits of the significand, and the exponent of the least number above zero. */
const FORMATS = { 4: { precision: 24, leastExponent: -149 }, 8: { precision: 53, leastExponent: -1074 } };

function bitLength(value: bigint): number {
  return value.toString(2).length;
}

/** The float or double nearest to a fraction; a tie goes to the even one. The denominator is positive. */
export function nearestFloating(numerator: bigint, denominator: bigint, size: 4 | 8): number {
  if (numerator < 0n) return -nearestFloating(-numerator, denominator, size);
  const { precision, leastExponent } = FORMATS[size];
  const estimate = bitLength(numerator) - bitLength(denominator) - precision;
  for (let exponent = Math.max(estimate, leastExponent);; exponent++) {
    const top = numerator << BigInt(Math.max(-exponent, 0));
    const bottom = denominator << BigInt(Math.max(exponent, 0));
    const significand = top / bottom;
    if (bitLength(significand) > precision) continue;
    const roundsUp = 2n * (top % bottom) + (significand & 1n) > bottom;
    const value = (Number(significand) + Number(roundsUp)) * powerOfTwo(exponent);
    return size === 4 ? Math.fround(value) : value;
  }
}

/** `2 ** exponent` is not promised to be exact. */
function powerOfTwo(exponent: number): number {
  if (exponent >= 0) return Number(1n << BigInt(exponent));
  return exponent < -1000 ? powerOfTwo(-1000) * powerOfTwo(exponent + 1000) : 1 / powerOfTwo(-exponent);
}

const DECIMAL = /^(?=\d*[.e])(\d*)(?:\.(\d*))?(?:e([-+]?\d+))?([fl]?)$/i;
const HEXADECIMAL = /^0x(?=\.?[\da-f])([\da-f]*)(?:\.([\da-f]*))?p([-+]?\d+)([fl]?)$/i;
const MAX_LITERAL_LENGTH = 2000;
/** With a larger exponent, no literal lies between zero and infinity. */
const MAX_EXPONENT = 10_000;

interface FloatingLiteral {
  readonly value: number;
  readonly suffix: "" | "f" | "l";
  /** Whether it has become infinite or zero, for want of range. */
  readonly isOutOfRange: boolean;
}

/** What a number token says, or undefined if it is not a floating literal. */
export function floatingLiteral(text: string): FloatingLiteral | undefined {
  const isHexadecimal = /^0x/i.test(text);
  const match = text.length <= MAX_LITERAL_LENGTH && (isHexadecimal ? HEXADECIMAL : DECIMAL).exec(text);
  if (!match) return undefined;
  const [, whole, fraction = "", written = "0", letter] = match;
  const suffix = letter.toLowerCase() as FloatingLiteral["suffix"];
  const digits = BigInt((isHexadecimal ? "0x" : "") + whole + fraction);
  const exponent = Math.max(-MAX_EXPONENT, Math.min(MAX_EXPONENT, Number(written))) -
    fraction.length * (isHexadecimal ? 4 : 1);
  const scale = (isHexadecimal ? 2n : 10n) ** BigInt(Math.abs(exponent));
  const size = suffix === "f" ? 4 : 8;
  const value = exponent < 0 ? nearestFloating(digits, scale, size) : nearestFloating(digits * scale, 1n, size);
  return { value, suffix, isOutOfRange: value === Infinity || (value === 0 && digits !== 0n) };
}
