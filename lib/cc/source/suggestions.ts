// "Did you mean", for every stage of the compiler.

import { editDistance, nearest } from "../../support/spelling.ts";

/** No one mistypes a longer name by hand, and comparing two takes the product of their lengths. */
const LONGEST = 64;

/**
 * The name that `typed` is a slip for. A wrong case counts for less than any other slip, and the shorter the name, the
 * fewer are allowed: `x` is no slip for `y`. Of equally near names, the first wins.
 */
export function likelyName(typed: string, names: Iterable<string>): string | undefined {
  if (typed.length > LONGEST) return undefined;
  const word = typed.toLowerCase();
  const tolerance = word.length > 6 ? 2 : word.length > 2 ? 1 : 0;
  return nearest(names, tolerance + 0.5, (name) => {
    if (name === typed || Math.abs(name.length - word.length) > tolerance) return Infinity;
    return Math.min(editDistance(typed, name), editDistance(word, name.toLowerCase()) + 0.5);
  });
}

/** The same among the library's many names, where every short word is near some other. */
export function likelyLibraryName(typed: string, names: Iterable<string>): string | undefined {
  const word = typed.toLowerCase();
  return likelyName(typed, [...names].filter((name) => word.length > 3 || name.toLowerCase() === word));
}

/** "; did you mean 'name'?", or "" if no name is near. */
export function didYouMean(typed: string, names: Iterable<string>): string {
  const name = likelyName(typed, names);
  return name === undefined ? "" : `; did you mean '${name}'?`;
}
