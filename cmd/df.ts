import { defineCommand } from "./frame/command.ts";
import { readDisk } from "./host/disk_file.ts";
import { DISK_OPTION, imagePath } from "./host/image_file.ts";
import { print, printJson } from "./host/output.ts";

export const command = defineCommand({
  usage: "[IMAGE]",
  description: "Shows how many bytes of the disk are used and free. Used includes the file system's own structures.",
  examples: ["nachos df", "nachos df --json | jq .free"],
  options: { json: { help: "print {format, total, used, free}" }, ...DISK_OPTION },
  operands: [0, 1],
  run: (options, [image]) =>
    readDisk(imagePath(options.disk, image), (tree) => {
      const { total, free } = tree.volume.space();
      const report = { format: tree.format, total, used: total - free, free };
      if (options.json) printJson(report);
      else for (const [field, value] of Object.entries(report)) print(`${field} ${value}`);
    }),
});
