import { lastName, pathError } from "../lib/image/file_tree.ts";
import { defineCommand } from "./frame/command.ts";
import { destinations } from "./frame/operands.ts";
import { editDisk } from "./host/disk_file.ts";
import { DISK_OPTION, imagePath } from "./host/image_file.ts";

export const command = defineCommand({
  usage: "PATH... DEST",
  description: `Moves files and directories within the image: into DEST if that is a directory, and else to that name. A
    file that has the name is replaced.`,
  examples: ["nachos mv /draft /final", "nachos mv /a /b /archive"],
  options: DISK_OPTION,
  operands: [2, Infinity],
  run: (options, operands) =>
    editDisk(imagePath(options.disk), (tree) => {
      for (const [from, to] of destinations(tree, operands, lastName)) {
        // A rename between two links to one file does nothing, and a script would think that the first was gone.
        if (tree.exists(to) && tree.stat(to).number === tree.stat(from).number) {
          throw pathError("EINVAL", `${from} -> ${to}`, "these are the same file; choose another name");
        }
        tree.rename(from, to);
      }
    }),
});
