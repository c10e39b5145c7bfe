// A bare binary has only its stubs to show which release it is of. If they are not that release's, some of its numbers
// may mean anything.
import { SYSTEM_CALLS } from "../abi/system_calls.ts";
import type { Executable } from "../exe/executable.ts";
import { FIRST_OF_OURS, type Release } from "./releases.ts";
import { plainStubs } from "./stubs.ts";

const { Add, Create, Close } = SYSTEM_CALLS;
const SHOWN_NUMBERS = 8;

export interface Misfit {
  /** Which calls are in doubt, for a message. */
  readonly description: string;
  doubts(number: number): boolean;
}

/** Undefined if the stubs fit. `isSupplied` tells the numbers that the user has given a handler. */
export function misfitOf(
  { segments }: Executable,
  release: Release,
  isSupplied: (number: number) => boolean,
): Misfit | undefined {
  const stubs = plainStubs(segments.code.bytes).filter(({ returns }) => returns).map(({ number }) => number);
  const odd = new Set(stubs.filter((number) => release.nameOf(number) === undefined && !isSupplied(number)));
  if (release.isWholeIn(stubs)) {
    // A second stub with one number is a new call in the place of one that the course never wrote.
    const seen = new Set<number>();
    for (const number of stubs) {
      (seen.has(number) && number > Close.number && !isSupplied(number) ? odd : seen).add(number);
    }
    const description = `its calls ${[...odd].slice(0, SHOWN_NUMBERS).join(", ")}`;
    return odd.size === 0 ? undefined : { description, doubts: (number) => odd.has(number) };
  }
  // Without an Add, a start file that counts up to 10 is of the 3.4 family, whatever header the file has.
  const isOlder = stubs.every((number) => number < Add.number) && `${stubs},`.startsWith("0,1,2,3,4,5,6,7,8,9,10,");
  if (odd.size === 0 && !isOlder) return undefined;
  return {
    description: "most of its calls",
    doubts: (number) => odd.has(number) || (number >= Create.number && number < FIRST_OF_OURS && number !== Add.number),
  };
}
