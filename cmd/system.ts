import { SystemError } from "../lib/support/errno.ts";
import { counted } from "../lib/support/text.ts";
import { installSystem } from "../lib/userland/system.ts";
import { type Command, defineCommand } from "./frame/command.ts";
import { editDisk } from "./host/disk_file.ts";
import { HostError } from "./host/errors.ts";
import { DISK_OPTION, imagePath } from "./host/image_file.ts";
import { print } from "./host/output.ts";
import { showPath } from "./host/windows.ts";

export const command: Command = defineCommand({
  usage: "[IMAGE]",
  description: `Adds the shell and the utilities to /bin, and replaces any that differ from this release's, naming
    each. Other files stay. If they do not all fit, the image is left as it was.`,
  examples: ["nachos -f && nachos system && nachos -x myShell"],
  options: DISK_OPTION,
  operands: [0, 1],
  async run(options, [image], warn) {
    const path = imagePath(options.disk, image);
    let written: string[] = [], replaced: string[] = [];
    await editDisk(path, (tree) => {
      try {
        const before = new Set(tree.isDirectory("/bin") ? tree.list("/bin").map(({ name }) => `/bin/${name}`) : []);
        written = installSystem(tree.volume);
        replaced = written.filter((file) => before.has(file));
      } catch (error) {
        throw error instanceof SystemError ? new HostError(path, error.message) : error;
      }
    });
    if (replaced.length > 0) warn(`replaced what differed from this release's: ${replaced.join(", ")}`);
    const news = written.length === 0 ? "/bin is up to date" : `wrote ${counted(written.length, "file")} in /bin`;
    print(`${showPath(path)}: ${news}`);
  },
});
