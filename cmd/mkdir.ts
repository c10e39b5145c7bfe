import { defineCommand } from "./frame/command.ts";
import { editDisk } from "./host/disk_file.ts";
import { DISK_OPTION, imagePath } from "./host/image_file.ts";

export const command = defineCommand({
  usage: "PATH...",
  description: "Makes directories in the image. If one cannot be made, none is.",
  examples: ["nachos mkdir -p /home/ada"],
  options: { parents: { short: "p", help: "make those above too, and accept one that exists" }, ...DISK_OPTION },
  operands: [1, Infinity],
  run: (options, paths) =>
    editDisk(imagePath(options.disk), (tree) => paths.forEach((path) => tree.mkdir(path, options.parents))),
});
