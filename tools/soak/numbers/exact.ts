// The functions of math.h to hundreds of bits, by the plainest series, as a judge of the library's. It shares no
// constant with the library. A number is a whole number of units of 2^-precision.

import { bitLength, partsOf } from "./doubles.ts";

export class Exact {
  readonly one: bigint;
  readonly #bits: bigint;
  readonly #pi: bigint;
  readonly #ln2: bigint;

  constructor(precision: number) {
    this.#bits = BigInt(precision);
    this.one = 1n << this.#bits;
    this.#pi = 16n * this.#oddSeries(this.one / 5n, -1n) - 4n * this.#oddSeries(this.one / 239n, -1n);
    this.#ln2 = 2n * this.#oddSeries(this.one / 3n, 1n);
  }

  of(value: number): bigint {
    const { significand, exponent } = partsOf(value);
    return (value < 0 ? -1n : 1n) * (significand << BigInt(exponent) + this.#bits);
  }

  /** Rounds toward zero, so that the terms of a series end there. */
  times(a: bigint, b: bigint): bigint {
    const product = a * b;
    return product < 0n ? -(-product >> this.#bits) : product >> this.#bits;
  }

  over(a: bigint, b: bigint): bigint {
    return (a << this.#bits) / b;
  }

  /** Sums terms of which each follows from the one before. */
  #sum(first: bigint, next: (term: bigint, index: bigint) => bigint): bigint {
    let sum = 0n;
    for (let term = first, index = 1n; term !== 0n; term = next(term, index++)) sum += term;
    return sum;
  }

  /** x + sign x^3/3 + x^5/5 + ...: atanh, or with a sign of -1 atan. */
  #oddSeries(x: bigint, sign: bigint): bigint {
    const square = sign * this.times(x, x);
    return this.#sum(x, (term, n) => this.times(term, square) * (2n * n - 1n) / (2n * n + 1n));
  }

  sqrt(x: bigint): bigint {
    const square = x << this.#bits;
    let root = 1n << BigInt(bitLength(square) + 1 >> 1);
    while (root * root > square) root = root + square / root >> 1n;
    return root;
  }

  exp(x: bigint): bigint {
    const twos = x / this.#ln2;
    const rest = x - twos * this.#ln2;
    return this.#sum(this.one, (term, n) => this.times(term, rest) / n) << twos;
  }

  log(x: bigint): bigint {
    const twos = BigInt(bitLength(x)) - this.#bits;
    const rest = x >> twos;
    return twos * this.#ln2 + 2n * this.#oddSeries(this.over(rest - this.one, rest + this.one), 1n);
  }

  sin(x: bigint): bigint {
    const rest = x % (2n * this.#pi);
    const square = this.times(rest, rest);
    return this.#sum(rest, (term, n) => -this.times(term, square) / (2n * n * (2n * n + 1n)));
  }

  cos(x: bigint): bigint {
    return this.sin(x + this.#pi / 2n);
  }

  hypot(x: bigint, y: bigint): bigint {
    return this.sqrt(this.times(x, x) + this.times(y, y));
  }

  /** Adding a point's distance to its x halves its angle. */
  atan2(y: bigint, x: bigint): bigint {
    if (x < 0n) return (y < 0n ? -this.#pi : this.#pi) - this.atan2(y, -x);
    for (let step = 0; step < 3; step++) x += this.hypot(x, y);
    return 8n * this.#oddSeries(this.over(y, x), -1n);
  }

  erf(x: bigint): bigint {
    const square = this.times(x, x);
    const sum = this.#sum(x, (term, n) => this.times(term, 2n * square) / (2n * n + 1n));
    return 2n * this.over(sum, this.times(this.exp(square), this.sqrt(this.#pi)));
  }

  /** The integral that defines it, up to 700, past which there is too little to matter for an x below 172. */
  gamma(x: bigint): bigint {
    if (x < 0n) return this.over(this.#pi, this.times(this.sin(this.times(this.#pi, x)), this.gamma(this.one - x)));
    const end = 700n * this.one;
    const sum = this.#sum(this.over(this.one, x), (term, n) => this.over(700n * term, x + n * this.one));
    return this.over(sum, this.exp(end - this.times(x, this.log(end))));
  }
}
