// Operands that several of the file commands read in the same way.
import { type FileTree, joinPath, pathError } from "../../lib/image/file_tree.ts";
import { quoteText } from "../../lib/support/text.ts";
import { quotePath } from "../host/windows.ts";
import { UsageError } from "./failure.ts";

/**
 * Pairs each source with its new path, by the rule of cp, mv and ln: into the last operand if that is a directory,
 * and else the only source takes it as its name.
 */
export function destinations(
  tree: FileTree,
  operands: readonly string[],
  nameOf: (source: string) => string,
): [source: string, path: string][] {
  const [sources, target] = [operands.slice(0, -1), operands[operands.length - 1]];
  if (!tree.isDirectory(target)) {
    if (sources.length === 1) return [[sources[0], target]];
    throw pathError("ENOTDIR", target, "is no directory, so it cannot take several files; make one with nachos mkdir");
  }
  const paths = new Map<string, string>();
  return sources.map((source) => {
    const name = nameOf(source);
    if (name === "") return [source, target];
    const path = joinPath(target, name);
    const rival = paths.get(path) ?? source;
    if (rival !== source) {
      throw pathError(
        "EEXIST",
        path,
        `both ${quotePath(rival)} and ${quotePath(source)} would go here; take one at a time`,
      );
    }
    paths.set(path, source);
    return [source, path];
  });
}

/** A protection typed as one digit. */
export function protectionDigit(text: string): number {
  if (/^[0-7]$/.test(text)) return Number(text);
  const owner = text.match(/^0?([0-7])[0-7]{2}$/)?.[1];
  const hint = owner === undefined ? "" : `; there are no owners or groups, so use ${owner}`;
  throw new UsageError(`a protection is one digit (r is 4, w is 2, x is 1), not ${quoteText(text)}${hint}`);
}
