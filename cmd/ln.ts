import { lastName } from "../lib/image/file_tree.ts";
import { defineCommand } from "./frame/command.ts";
import { destinations } from "./frame/operands.ts";
import { editDisk } from "./host/disk_file.ts";
import { DISK_OPTION, imagePath } from "./host/image_file.ts";

export const command = defineCommand({
  usage: "PATH... DEST",
  description:
    `Gives files of the image another name: in DEST if that is a directory, and else DEST itself. These are hard
    links; Nachos has no symbolic ones.`,
  examples: ["nachos ln /bin/sh /shell"],
  options: DISK_OPTION,
  operands: [2, Infinity],
  run: (options, operands) =>
    editDisk(imagePath(options.disk), (tree) => {
      for (const [existing, path] of destinations(tree, operands, lastName)) tree.link(existing, path);
    }),
});
