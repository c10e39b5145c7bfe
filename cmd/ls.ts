import { protectionText } from "../lib/fs/format/header.ts";
import type { DirEntry, FileTree } from "../lib/image/file_tree.ts";
import { escapeText } from "../lib/support/text.ts";
import { defineCommand } from "./frame/command.ts";
import { forEachOperand } from "./frame/failure.ts";
import { readDisk } from "./host/disk_file.ts";
import { DISK_OPTION, imagePath } from "./host/image_file.ts";
import { print, printJson } from "./host/output.ts";

export const command = defineCommand({
  usage: "[PATH...]",
  description: "Lists directories of the image, the root by default: every name, sorted, one a line.",
  examples: ["nachos ls -l /bin", "nachos ls -R --json # every file, for a script"],
  options: {
    long: { short: "l", help: "show kind, protection, links and size" },
    recursive: { short: "R", help: "list the directories beneath too" },
    json: { help: "print one array of {path, name, kind, number, size, links, protection}" },
    ...DISK_OPTION,
  },
  operands: [0, Infinity],
  run: (options, operands, warn) =>
    readDisk(imagePath(options.disk), (tree) => {
      const files: DirEntry[] = [];
      const directories: string[] = [];
      const status = forEachOperand(operands.length > 0 ? operands : ["/"], warn, (path) => {
        const entry = tree.entry(path);
        if (entry.kind === "file") files.push(entry);
        else directories.push(path);
      });
      if (options.json) {
        const listed = directories.flatMap((path) => options.recursive ? [...tree.walk(path)] : tree.list(path));
        printJson([...files, ...listed]);
        return status;
      }

      // Files come first, or they would seem to be in the directory above them.
      for (const file of files) print(lineFor(file, file.path, options.long));
      let separator = files.length > 0 ? "\n" : "";
      for (const path of options.recursive ? withSubdirectories(tree, directories) : directories) {
        if (options.recursive || operands.length > 1) print(`${separator}${escapeText(path)}:`);
        separator = "\n";
        for (const entry of tree.list(path)) print(lineFor(entry, entry.name, options.long));
      }
      return status;
    }),
});

function* withSubdirectories(tree: FileTree, directories: readonly string[]): Generator<string> {
  for (const top of directories) {
    yield top;
    for (const { kind, path } of tree.walk(top)) if (kind === "directory") yield path;
  }
}

/** The long form has the columns of the guest's own ls. */
function lineFor({ kind, protection, links, size }: DirEntry, name: string, long: boolean): string {
  if (!long) return escapeText(name);
  const mode = (kind === "directory" ? "d" : "-") + protectionText(protection);
  return `${mode} ${String(links).padStart(2)} ${String(size).padStart(8)} ${escapeText(name)}`;
}
