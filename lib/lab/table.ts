/** Rows as lines for `Kit.note`. The first column has the names; the others are figures, and stand to the right. */
export function table(rows: readonly (readonly (string | number)[])[]): string[] {
  const cells = rows.map((row) => row.map(String));
  const widthOf = (column: number): number => Math.max(...cells.map((row) => row[column]?.length ?? 0));
  return cells.map((row) => row.map((cell, at) => cell[at === 0 ? "padEnd" : "padStart"](widthOf(at))).join("  "));
}
