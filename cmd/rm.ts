import { pathError } from "../lib/image/file_tree.ts";
import { defineCommand } from "./frame/command.ts";
import { editDisk } from "./host/disk_file.ts";
import { DISK_OPTION, imagePath } from "./host/image_file.ts";

export const command = defineCommand({
  usage: "PATH...",
  description: "Removes files from the image. If one cannot be removed, none is.",
  examples: ["nachos rm /out", "nachos rm -rf /tmp"],
  options: {
    recursive: { short: "r", help: "remove directories too, with all that they hold" },
    force: { short: "f", help: "pass over a PATH that does not exist" },
    ...DISK_OPTION,
  },
  operands: [1, Infinity],
  run: (options, paths) =>
    editDisk(imagePath(options.disk), (tree) => {
      for (const path of paths) {
        if (options.force && !tree.exists(path)) continue;
        if (!options.recursive && tree.isDirectory(path)) throw pathError("EISDIR", path, "is a directory; use -r");
        tree.remove(path, options.recursive);
      }
    }),
});
