import { ClassicVolume } from "./classic/volume.ts";
import { identify } from "./identify.ts";
import { Volume } from "./volume.ts";

/** What both layouts offer: Volume without its private parts. */
export type AnyVolume = Pick<Volume, keyof Volume>;

/** Takes the array over. Throws an ImageError that says what the image is, if it is neither native nor classic. */
export function openImage(image: Uint8Array): AnyVolume {
  return identify(image) === "native" ? Volume.open(image) : new ClassicVolume(image);
}
