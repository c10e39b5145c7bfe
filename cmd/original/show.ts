// -D, -l and -p.
import { Anatomy } from "../../lib/image/dump/anatomy.ts";
import { diskLines } from "../../lib/image/dump/listing.ts";
import { FileTree } from "../../lib/image/file_tree.ts";
import { openImage } from "../../lib/image/open.ts";
import { escapeText } from "../../lib/support/text.ts";
import { Breaks } from "../frame/long_work.ts";
import { namingImage } from "../host/disk_file.ts";
import { readImage } from "../host/image_file.ts";
import { outputClosed, print, writeOutput } from "../host/output.ts";
import type { OriginalLine } from "./parse.ts";

export async function showImage(path: string, uses: OriginalLine["uses"]): Promise<void> {
  const image = await readImage(path);
  // After -f, -r or -cp signals are caught, and a dump can be long.
  const breaks = new Breaks();
  // A dump is for damaged images too, so it comes before the attempt to mount.
  for (const line of uses["-D"].length > 0 ? namingImage(path, () => diskLines(Anatomy.of(image))) : []) {
    if (outputClosed()) break;
    print(line);
    if (breaks.isDue) await breaks.take();
  }
  if (uses["-l"].length + uses["-p"].length === 0) return;
  namingImage(path, () => {
    const tree = new FileTree(openImage(image));
    if (uses["-l"].length > 0) { for (const { name } of tree.list("/")) print(escapeText(name)); }
    for (const [name] of uses["-p"]) writeOutput(tree.readFile(name));
  });
}
