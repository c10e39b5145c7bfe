import type { FileStatus } from "../fs/file_header.ts";
import { ClassicVolume } from "./classic/volume.ts";
import { identify } from "./identify.ts";
import { Volume } from "./volume.ts";

export interface ListedFile extends FileStatus {
  readonly name: string;
  /** Given where joining the directory's path and the name would not do: a classic name may hold slashes. */
  readonly path?: string;
}

/** What both layouts offer. */
export interface AnyVolume extends Omit<Volume, "list"> {
  list(path: string): ListedFile[];
}

/** Takes the array over. Throws an ImageError that says what the image is, if it is neither native nor classic. */
export function openImage(image: Uint8Array): AnyVolume {
  return identify(image) === "native" ? Volume.open(image) : new ClassicVolume(image);
}
