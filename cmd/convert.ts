import { convertClassic } from "../lib/image/classic/convert.ts";
import { identify } from "../lib/image/identify.ts";
import { escapeText } from "../lib/support/text.ts";
import { defineCommand } from "./frame/command.ts";
import { UsageError } from "./frame/failure.ts";
import { namingImage } from "./host/disk_file.ts";
import { HostError } from "./host/errors.ts";
import { isSameFile } from "./host/files.ts";
import { createImage, readImage } from "./host/image_file.ts";
import { print } from "./host/output.ts";

export const command = defineCommand({
  usage: "IN -o OUT",
  description: `Makes a new image with every file of a classic one, as the original C++ Nachos writes them, and lists
    where each went. Slashes in names become directories. IN stays as it is; an image at OUT is replaced.`,
  examples: ["nachos convert old/DISK_0 -o DISK_0"],
  options: { output: { short: "o", value: "OUT", help: "the image to make" } },
  operands: [1, 1],
  async run({ output }, [input]) {
    if (output === undefined) throw new UsageError("name the new image with -o OUT");
    const image = await readImage(input);
    if (namingImage(input, () => identify(image)) === "native") {
      throw new HostError(input, "is not a classic image, and needs no converting; use it as it is");
    }
    if (isSameFile(input, output)) throw new HostError(output, "is the classic image itself; choose another name");
    const { volume, paths } = namingImage(input, () => convertClassic(image));
    await createImage(output, volume.image, "image");
    for (const [name, path] of paths) print(`${escapeText(name)} -> ${escapeText(path)}`);
  },
});
