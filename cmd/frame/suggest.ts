import { editDistance, nearest } from "../../lib/support/spelling.ts";

/** "; did you mean X?" for the candidate nearest to a mistyped word, or "" if none is near. */
export function didYouMean(typed: string, candidates: readonly string[]): string {
  const word = typed.toLowerCase().replace(/^-+/, "");
  const tolerance = word.length > 5 ? 2 : 1;
  const best = nearest(candidates, tolerance, (candidate) => {
    const bare = candidate.replace(/^-+/, "");
    if (word.length > bare.length + tolerance) return Infinity;
    return Math.min(editDistance(word, bare), word.length > 2 && bare.startsWith(word) ? 1 : Infinity);
  });
  return best === undefined ? "" : `; did you mean ${best}?`;
}
