// Names for what a repair lists.

import type { FoundFile } from "./survey.ts";

export function unusedName(wanted: string, isTaken: (name: string) => boolean): string {
  let name = wanted;
  for (let count = 1; isTaken(name); count++) name = `${wanted}.${count}`;
  return name;
}

const DIGITS = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";

/** On a full disk, these fit into the room that the lost names took, where `#` and a number may not. */
export class ShortNames {
  readonly #counts = new Map<FoundFile, number>();

  unusedIn(directory: FoundFile): string {
    let count = this.#counts.get(directory) ?? 0;
    while (directory.entries!.has(nameFor(count))) count++;
    this.#counts.set(directory, count);
    return nameFor(count);
  }
}

function nameFor(count: number): string {
  return (count < DIGITS.length ? "" : nameFor(Math.floor(count / DIGITS.length))) + DIGITS[count % DIGITS.length];
}
