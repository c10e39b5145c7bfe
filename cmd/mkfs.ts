import { formatTree } from "../lib/image/format.ts";
import { defineCommand } from "./frame/command.ts";
import { CopyIn } from "./host/copy_in.ts";
import { HostError, onHost } from "./host/errors.ts";
import { createImage, DISK_OPTION, imagePath } from "./host/image_file.ts";

export const command = defineCommand({
  usage: "[IMAGE]",
  description: `Makes a disk image. The same options and files always give the same bytes. An image that has the name is
    replaced, but only once the new one is whole.

    --from keeps hard links. A symbolic link to a file is copied as that file; other symbolic links, devices and pipes
    are left out; each gets a notice. A name of over 120 bytes is an error.`,
  examples: [
    "nachos mkfs --system # DISK_0, with the shell and utilities",
    "nachos mkfs lab.img --size 4M --from lab/",
  ],
  options: {
    size: { value: "SIZE", help: "from 8K to 64M (default: 128K)" },
    system: { help: "add the shell and the utilities, in /bin" },
    from: { value: "DIR", help: "copy in what this folder holds" },
    classic: { help: "use the layout of the original C++ Nachos" },
    force: { help: "overwrite a file even if it is not a Nachos image" },
    ...DISK_OPTION,
  },
  operands: [0, 1],
  async run(options, [image], warn) {
    const path = imagePath(options.disk, image);
    const tree = formatTree(options);
    if (options.system) (await import("../lib/userland/system.ts")).installSystem(tree.volume);
    const { from } = options;
    if (from !== undefined) {
      if (!onHost(from, "read", () => Deno.statSync(from)).isDirectory) {
        throw new HostError(from, "is not a folder; nachos put copies in a single file");
      }
      const copy = new CopyIn(path, warn);
      copy.addDirectory(from, "/");
      copy.copyTo(tree);
    }
    await createImage(path, tree.volume.image, options.force ? "anything" : "image");
  },
});
