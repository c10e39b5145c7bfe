// -f, -r and -cp. Together they are one change to the image: all of it, or none.
import type { FileTree } from "../../lib/image/file_tree.ts";
import { formatTree } from "../../lib/image/format.ts";
import type { Warn } from "../frame/failure.ts";
import { editDisk } from "../host/disk_file.ts";
import { createImage } from "../host/image_file.ts";
import { preparePut } from "../put.ts";
import type { OriginalLine } from "./parse.ts";

export async function editImage(path: string, uses: OriginalLine["uses"], warn: Warn): Promise<void> {
  const copies = uses["-cp"].map((operands) => preparePut(path, operands, {}, warn));
  const change = (tree: FileTree): void => {
    for (const [name] of uses["-r"]) tree.remove(name);
    for (const copy of copies) copy(tree);
    // A -p that is going to fail makes the command fail, and then the image has to be as it was.
    for (const [name] of uses["-p"]) tree.readFile(name);
  };
  if (uses["-f"].length === 0) return await editDisk(path, change);
  const tree = formatTree({});
  change(tree);
  await createImage(path, tree.volume.image, "image");
}
