/** "; did you mean X?" for the candidate nearest to a mistyped word, or "" if none is near. */
export function didYouMean(typed: string, candidates: readonly string[]): string {
  const word = typed.toLowerCase().replace(/^-+/, "");
  const tolerance = word.length > 5 ? 2 : 1;
  let best = { candidate: "", distance: Infinity };
  for (const candidate of candidates) {
    const bare = candidate.replace(/^-+/, "");
    if (word.length > bare.length + tolerance) continue;
    const distance = Math.min(editDistance(word, bare), word.length > 2 && bare.startsWith(word) ? 1 : Infinity);
    if (distance < best.distance) best = { candidate, distance };
  }
  return best.distance <= tolerance ? `; did you mean ${best.candidate}?` : "";
}

/** How many letters must be added, dropped, changed or swapped with a neighbour to turn `a` into `b`. */
function editDistance(a: string, b: string): number {
  const cost = Array.from({ length: a.length + 1 }, (_, i) => Array.from({ length: b.length + 1 }, (_, j) => i + j));
  for (let i = 1; i <= a.length; i++) {
    for (let j = 1; j <= b.length; j++) {
      const changed = cost[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      cost[i][j] = Math.min(
        cost[i - 1][j] + 1,
        cost[i][j - 1] + 1,
        changed,
        swapped ? cost[i - 2][j - 2] + 1 : changed,
      );
    }
  }
  return cost[a.length][b.length];
}
