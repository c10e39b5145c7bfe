/** One kind of seeded trial. The normal tests run its first few seeds, and `deno task soak` runs many. */
export interface SoakPart {
  readonly name: string;
  /** How many cases a whole soak runs. */
  readonly defaultCount: number;
  /** Runs the cases of one seed and gives their number. Throws at a fault. The same seed does the same again. */
  run(seed: number): number;
}
