export interface TreeNode {
  readonly kind: "file" | "directory";
  readonly protection: number;
  readonly links: number;
  readonly data: Uint8Array;
}

/** All that has a name, by absolute path. */
export type Tree = Map<string, TreeNode>;

export function sameBytes(a: Uint8Array, b: Uint8Array): boolean {
  if (a.length !== b.length) return false;
  for (let index = 0; index < a.length; index++) if (a[index] !== b[index]) return false;
  return true;
}

/** The first path at which two trees differ, if any. */
export function firstDifference(
  actual: Tree,
  expected: Tree,
  sameData: (actual: Uint8Array, expected: Uint8Array, path: string) => boolean = sameBytes,
): string | undefined {
  return [...new Set([...actual.keys(), ...expected.keys()])].find((path) => {
    const [a, b] = [actual.get(path), expected.get(path)];
    if (a === undefined || b === undefined) return true;
    return a.kind !== b.kind || a.protection !== b.protection || a.links !== b.links || !sameData(a.data, b.data, path);
  });
}
