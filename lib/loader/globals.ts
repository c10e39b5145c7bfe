// The names that loaded code can see: the language's own, less all that tells of the host.
import { inspect } from "./inspect.ts";

const SHARED =
  `undefined NaN Infinity isNaN isFinite parseInt parseFloat Object Array String Number Boolean BigInt Symbol
  Map Set WeakMap WeakSet RegExp JSON Reflect Proxy Error RangeError TypeError SyntaxError ReferenceError AggregateError
  ArrayBuffer DataView Uint8Array Uint8ClampedArray Int8Array Uint16Array Int16Array Uint32Array Int32Array Float32Array
  Float64Array BigInt64Array BigUint64Array TextEncoder TextDecoder structuredClone`.split(/\s+/);

const REASONS: readonly [names: RegExp, reason: string][] = [
  [/^(Date|performance)$/, "the same code must get the same marks everywhere, so the only time is the machine's ticks"],
  [/^(random|crypto)$/, "the same code must get the same marks everywhere, so the only chance is what a part is given"],
  [/^(set(Timeout|Interval)|queueMicrotask|Promise)$/, "kernel code waits in a function*, with yield*"],
  [/^(Deno|process|fetch|globalThis|self|window|eval|Function|Worker)$/, "a kernel has only its machine"],
];

export function absence(name: string, shown = name): ReferenceError {
  const reason = REASONS.find(([names]) => names.test(name))?.[1];
  return new ReferenceError(
    reason ? `${shown} is not available: ${reason}` : `${shown} is not defined: is it misspelt, here or in an import?`,
  );
}

/** As the object of a `with` around the code, it catches every name that is not given. */
export const NOTHING_ELSE: object = new Proxy({}, {
  has: () => true,
  get(_, name): undefined {
    if (typeof name === "string") throw absence(name);
  },
  set(_, name): never {
    throw absence(String(name));
  },
});

/** `log` gets the text of each `console.log`, as a function, since most of a flood is never looked at. */
export function globalsFor(log: (text: () => string) => void): Record<string, unknown> {
  const print = (...values: unknown[]): void => log(() => formatted(values));
  const assert = (holds: unknown, ...values: unknown[]): void =>
    holds ? undefined : print("Assertion failed", ...values);
  const random = (): never => {
    throw absence("random", "Math.random");
  };
  return {
    ...Object.fromEntries(SHARED.map((name) => [name, Reflect.get(globalThis, name)])),
    Math: Object.create(null, { ...Object.getOwnPropertyDescriptors(Math), random: { value: random } }),
    console: { log: print, info: print, debug: print, warn: print, error: print, dir: print, table: print, assert },
  };
}

/** As `console.log` does, it puts values in the place of `%s`, `%d` and their like in the first. */
function formatted(values: readonly unknown[]): string {
  const [first = "", ...rest] = values.map((value) => typeof value === "string" ? value : inspect(value));
  const filled = typeof values[0] === "string" ? first.replace(/%[sdifoO]/g, (mark) => rest.shift() ?? mark) : first;
  return [filled, ...rest].join(" ");
}
