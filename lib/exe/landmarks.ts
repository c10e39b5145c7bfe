// The functions of our C library that `--check` has to find, even in a program without symbols.
import type { ExecutableSymbol } from "./executable.ts";

/** A program's trailer has their addresses in this order, so the list only ever grows at its end. */
export const LANDMARK_NAMES = [
  "malloc",
  "calloc",
  "realloc",
  "aligned_alloc",
  "free",
  "__lock_library",
  "__unlock_library",
] as const;

export type Landmark = typeof LANDMARK_NAMES[number];

/** The address of each, or 0 if the program lacks it. */
export type Landmarks = readonly number[];

/** Undefined unless the symbols show our heap or our lock. A program's own heap has rules that we do not know. */
export function landmarksAmong(symbols: readonly ExecutableSymbol[]): Landmarks | undefined {
  const addressOf = (name: string): number => symbols.find((symbol) => symbol.name === name)?.address ?? 0;
  const hasOurHeap = addressOf("free_blocks") !== 0 && addressOf("__lock_library") + addressOf("grow_heap") !== 0;
  const addresses = LANDMARK_NAMES.map((name) =>
    name.startsWith("__") ? addressOf(name) : hasOurHeap ? addressOf(`__${name}`) || addressOf(name) : 0
  );
  return addresses.some((address) => address !== 0) ? addresses : undefined;
}
