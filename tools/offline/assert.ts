// Stands in for the parts of @std/assert in use, where JSR cannot be reached.
import nodeAssert from "node:assert/strict";

export function assert(condition: unknown, message?: string): asserts condition {
  nodeAssert.ok(condition, message ?? "expected a true value");
}

export function assertEquals<T>(actual: T, expected: T, message?: string): void {
  if (message === undefined) nodeAssert.deepEqual(actual, expected);
  else withContext(message, () => nodeAssert.deepEqual(actual, expected));
}

export function assertNotEquals<T>(actual: T, unexpected: T, message = "expected another value"): void {
  withContext(message, () => nodeAssert.notDeepEqual(actual, unexpected));
}

export function assertMatch(actual: string, pattern: RegExp, message = "no match"): void {
  withContext(message, () => nodeAssert.match(actual, pattern));
}

export function assertStringIncludes(actual: string, part: string, message = "text not found"): void {
  assert(actual.includes(part), `${message}: expected ${JSON.stringify(part)} in ${JSON.stringify(actual)}`);
}

export function assertThrows(action: () => unknown): unknown;
export function assertThrows<E extends Error>(
  action: () => unknown,
  type: abstract new (...args: never[]) => E,
  messagePart?: string,
  message?: string,
): E;
export function assertThrows(
  action: () => unknown,
  type?: abstract new (...args: never[]) => Error,
  messagePart = "",
  message?: string,
): unknown {
  try {
    action();
  } catch (error) {
    if (type === undefined) return error;
    if (!(error instanceof type)) throw error;
    assertStringIncludes(error.message, messagePart, message);
    return error;
  }
  nodeAssert.fail(message ?? "expected the function to throw");
}

function withContext(context: string, check: () => void): void {
  try {
    check();
  } catch (error) {
    throw new Error(`${context}: ${(error as Error).message}`);
  }
}
