import { assertEquals, assertThrows } from "@std/assert";
import type { NachosError } from "../../lib/support/errors.ts";

/** Asserts that `action` throws an error with this code, and gives its message. */
export function assertRefused(action: () => unknown, code: string): string {
  const error = assertThrows(action) as NachosError;
  assertEquals(error.code, code, `expected ${code}, got ${error.stack}`);
  return error.message;
}
