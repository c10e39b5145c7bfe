// Seeded calls, of the sizes and at the places where file systems go wrong.
import { READ, WRITE } from "../../fs/format/header.ts";
import { SECTOR_SIZE } from "../../fs/format/layout.ts";
import type { Random } from "../../support/random.ts";
import { type Call, REFUSED } from "./calls.ts";
import type { Model } from "./model.ts";

export const DATA_CALLS = ["read", "write", "append", "truncate", "fstat", "open", "close"] as const;
export const NAME_CALLS = ["create", "remove", "mkdir", "rmdir", "rename", "link", "chmod"] as const;
export const LOOKING_CALLS = ["stat", "readDir", "space"] as const;

/** What random calls are drawn from. */
export interface Mix {
  /** A name given twice is drawn twice as often. */
  readonly calls: readonly Call["name"][];
  readonly paths: readonly string[];
  /** The most bytes in one read or write. */
  readonly transfer: number;
  /** Replaces each call that is drawn, for callers who cannot make every kind. */
  readonly adapt?: (call: Call) => Call;
}

/**
 * Calls for one thread, from the state in `model`: `first`, and then so many random ones, which use slots 0 and 1. Most
 * would succeed if it ran alone, so that they do more than get refused.
 */
export function randomCalls(
  random: Random,
  model: Model,
  thread: number,
  length: number,
  mix: Mix,
  first: readonly Call[] = [],
): Call[] {
  const calls: Call[] = [];
  while (calls.length < first.length + length) {
    const drawn = first[calls.length] ?? drawCall(random, mix, (slot) => model.dataInSlot(thread, slot).length);
    const call = mix.adapt?.(drawn) ?? drawn;
    const next = model.after(thread, call);
    if (next.result === REFUSED && random.below(8) > 0) continue;
    calls.push(call);
    model = next.model;
  }
  return calls;
}

/** Drawn a word at a time, for speed. */
export function randomBytes(random: Random, length: number): Uint8Array {
  const words = new Uint32Array(Math.ceil(length / 4));
  for (let index = 0; index < words.length; index++) words[index] = random.word();
  return new Uint8Array(words.buffer, 0, length);
}

function drawCall(random: Random, { calls, paths, transfer }: Mix, sizeIn: (slot: number) => number): Call {
  const name = random.pick(calls);
  const [path, slot] = [random.pick(paths), random.below(2)];
  const size = sizeIn(slot);
  const length = random.pick([1, SECTOR_SIZE, random.below(300), random.below(transfer), random.below(transfer)]);
  const position = random.pick([
    0,
    size,
    random.below(size + 1),
    Math.max(0, size - length),
    size + random.below(400),
  ]);
  const protection = random.pick([7, 7, 7, random.below(8)]);
  switch (name) {
    case "space":
    case "pathOf":
      return { name };
    case "create":
    case "chmod":
      return { name, path, protection };
    case "rename":
    case "link":
      return { name, path, to: random.pick(paths) };
    case "open":
      return { name, path, slot, needed: READ | WRITE };
    case "read":
      return random.below(2) === 0 ? { name, slot, position: 0, length: 1e6 } : { name, slot, position, length };
    case "write":
      return { name, slot, position, bytes: randomBytes(random, length) };
    case "append":
      return { name, slot, bytes: randomBytes(random, length) };
    case "truncate":
      return { name, slot, size: position };
    case "fstat":
    case "close":
      return { name, slot };
    default:
      return { name, path };
  }
}
