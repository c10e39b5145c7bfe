// Changes to the built-in objects, which loaded code shares with whatever judges it.
import { absence } from "./globals.ts";
import { MOST_ELEMENTS } from "./monitor.ts";

let isHardened = false;

/** It changes the whole realm for good, so it is for a host to call, not for a library. */
export function hardenRealm(): void {
  if (isHardened) return;
  isHardened = true;
  boundGreedyMethods();
  hideFunction();
  fixMethods();
}

/** These make an array of any length in one step, which would end the host before the monitor could look. */
function boundGreedyMethods(): void {
  const { from, prototype: { fill, flat } } = Array, { split } = String.prototype;
  const refuseOver = (length: unknown): void => {
    if (Number(length) > MOST_ELEMENTS) throw new RangeError("the array is too long");
  };
  const countFlat = (list: unknown[], depth: number, before: number): number => {
    let count = before + list.length;
    for (const item of depth >= 1 ? list : []) {
      if (count > MOST_ELEMENTS) break;
      if (Array.isArray(item)) count = countFlat(item, depth - 1, count);
    }
    return count;
  };
  Array.from = function (this: unknown, list: ArrayLike<unknown>, ...rest: unknown[]): unknown[] {
    if (!ArrayBuffer.isView(list)) refuseOver(list?.length);
    return Reflect.apply(from, this, [list, ...rest]);
  };
  Array.prototype.fill = function (value, start, end): unknown[] {
    refuseOver(this.length);
    return fill.call(this, value, start, end);
  };
  Array.prototype.flat = function (this: unknown[], depth: number = 1): unknown[] {
    refuseOver(countFlat(this, depth, 0));
    return flat.call(this, depth);
  } as typeof flat;
  String.prototype.split = function (this: string, separator: unknown, limit?: number): string[] {
    if (limit === undefined && separator !== "\n") refuseOver(this.length);
    return Reflect.apply(split, this, [separator, limit]);
  };
}

/** By `Function`, code could reach the real global object, and run text that was never rewritten. */
function hideFunction(): void {
  const value = (): never => {
    throw absence("Function");
  };
  for (const sample of [function () {}, function* () {}, async function () {}, async function* () {}]) {
    Object.defineProperty(Object.getPrototypeOf(sample), "constructor", { value, ...FIXED });
  }
}

const FIXED = { configurable: false, writable: false };

/**
 * No method of these can be replaced. `Object.prototype` and the errors are left out, since a fixed `toString` or
 * `name` there could not be assigned to any object. To touch `constructor` or a symbol would cost V8 its fast paths.
 */
function fixMethods(): void {
  const TypedArray = Object.getPrototypeOf(Uint8Array);
  const classes = [Array, String, Number, Map, Set, WeakMap, DataView, TypedArray];
  for (const owner of [Object, JSON, Math, Reflect, ...classes, ...classes.map(({ prototype }) => prototype)]) {
    for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(owner))) {
      if (typeof value === "function" && name !== "constructor") Object.defineProperty(owner, name, FIXED);
    }
  }
}
