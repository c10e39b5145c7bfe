// -D, -l and -p.
import { Anatomy } from "../../lib/image/dump/anatomy.ts";
import { diskLines } from "../../lib/image/dump/listing.ts";
import { FileTree } from "../../lib/image/file_tree.ts";
import { openImage } from "../../lib/image/open.ts";
import { escapeText } from "../../lib/support/text.ts";
import { namingImage } from "../host/disk_file.ts";
import { readImage } from "../host/image_file.ts";
import { print, printLines, writeOutput } from "../host/output.ts";
import type { OriginalLine } from "./parse.ts";

export async function showImage(path: string, uses: OriginalLine["uses"]): Promise<void> {
  const image = await readImage(path);
  namingImage(path, () => {
    // A dump is for damaged images too, so it comes before the attempt to mount.
    if (uses["-D"].length > 0) printLines(diskLines(Anatomy.of(image)));
    if (uses["-l"].length + uses["-p"].length === 0) return;
    const tree = new FileTree(openImage(image));
    if (uses["-l"].length > 0) { for (const { name } of tree.list("/")) print(escapeText(name)); }
    for (const [name] of uses["-p"]) writeOutput(tree.readFile(name));
  });
}
