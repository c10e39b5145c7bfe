import { defineCommand } from "./frame/command.ts";
import { forEachOperand } from "./frame/failure.ts";
import { readDisk } from "./host/disk_file.ts";
import { DISK_OPTION, imagePath } from "./host/image_file.ts";
import { writeOutput } from "./host/output.ts";

export const command = defineCommand({
  usage: "PATH...",
  description: "Writes files of the image to standard output, byte for byte.",
  examples: ["nachos cat /out | diff - expected.txt"],
  options: DISK_OPTION,
  operands: [1, Infinity],
  run: (options, paths, warn) =>
    readDisk(
      imagePath(options.disk),
      (tree) => forEachOperand(paths, warn, (path) => writeOutput(tree.readFile(path))),
    ),
});
