import { IMAGE_MAGIC_SIZE } from "../fs/format/layout.ts";
import { Disk } from "./disk.ts";

/** An image with nothing on any sector, for a student's file system to format. */
export function blankImage(): Uint8Array {
  return Disk.format().bytes().fill(0, IMAGE_MAGIC_SIZE);
}
