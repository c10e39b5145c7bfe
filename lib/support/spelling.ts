/** The candidate that a mistyped word most likely stands for, if any is at most `tolerance` slips away. */
export function nearest(
  candidates: Iterable<string>,
  tolerance: number,
  distanceTo: (candidate: string) => number,
): string | undefined {
  let best: string | undefined;
  let least = Infinity;
  for (const candidate of candidates) {
    const distance = distanceTo(candidate);
    if (distance < least) [best, least] = [candidate, distance];
  }
  return least <= tolerance ? best : undefined;
}

/** How many letters must be added, dropped, changed or swapped with a neighbour to turn `a` into `b`. */
export function editDistance(a: string, b: string): number {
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

/** The end of a message about a word that is none of the choices. */
export function choicesFor(word: string, choices: readonly string[]): string {
  const guess = nearest(choices, 2, (choice) => editDistance(word, choice));
  return guess === undefined ? `; there are ${choices.join(", ")}` : `; did you mean ${guess}?`;
}
