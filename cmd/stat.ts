import { protectionText } from "../lib/fs/format/header.ts";
import { escapeText } from "../lib/support/text.ts";
import { defineCommand } from "./frame/command.ts";
import { forEachOperand, UsageError } from "./frame/failure.ts";
import { readDisk } from "./host/disk_file.ts";
import { DISK_OPTION, imagePath } from "./host/image_file.ts";
import { print, printJson } from "./host/output.ts";

export const command = defineCommand({
  usage: "PATH...",
  description: "Describes files and directories of the image. A file's number is the sector of its header.",
  examples: ["nachos stat /bin/sh", "nachos stat --json /out | jq .size"],
  options: {
    json: { help: "print {path, name, kind, number, size, links, protection}, for one PATH" },
    ...DISK_OPTION,
  },
  operands: [1, Infinity],
  run(options, paths, warn) {
    if (options.json && paths.length > 1) throw new UsageError("--json describes one PATH; ls --json takes several");
    let separator = "";
    return readDisk(imagePath(options.disk), (tree) =>
      forEachOperand(paths, warn, (path) => {
        const entry = tree.entry(path);
        if (options.json) return printJson(entry);
        print(`${separator}path ${escapeText(path)}`);
        for (const field of ["kind", "number", "size", "links"] as const) print(`${field} ${entry[field]}`);
        print(`protection ${entry.protection} (${protectionText(entry.protection)})`);
        separator = "\n";
      }));
  },
});
