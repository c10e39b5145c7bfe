// The multiply and divide unit. Its results go to HI and LO.
import { HI, LO } from "./context.ts";

/** The upper word of the unsigned product. A double holds only 53 bits, so this works on 16-bit halves. */
function upperProduct(a: number, b: number): number {
  const aLow = a & 0xffff, aHigh = a >>> 16, bLow = b & 0xffff, bHigh = b >>> 16;
  const middle = Math.imul(aHigh, bLow) + (Math.imul(aLow, bLow) >>> 16) | 0;
  const otherMiddle = Math.imul(aLow, bHigh) + (middle & 0xffff) | 0;
  return Math.imul(aHigh, bHigh) + (middle >>> 16) + (otherMiddle >>> 16) | 0;
}

export function multiplyUnsigned(registers: Int32Array, a: number, b: number): void {
  registers[LO] = Math.imul(a, b);
  registers[HI] = upperProduct(a, b);
}

export function multiply(registers: Int32Array, a: number, b: number): void {
  registers[LO] = Math.imul(a, b);
  // Read as unsigned, a negative factor is 2^32 too large, which adds the other factor to the upper word.
  registers[HI] = upperProduct(a, b) - (a >> 31 & b) - (b >> 31 & a);
}

// Dividing by zero does not trap: compilers put their own check after the division. The results are the R3000's.

export function divideUnsigned(registers: Int32Array, a: number, b: number): void {
  registers[LO] = b === 0 ? -1 : (a >>> 0) / (b >>> 0) >>> 0;
  registers[HI] = b === 0 ? a : (a >>> 0) % (b >>> 0) >>> 0;
}

export function divide(registers: Int32Array, a: number, b: number): void {
  registers[LO] = b === 0 ? (a < 0 ? 1 : -1) : a / b | 0;
  registers[HI] = b === 0 ? a : a % b | 0;
}
