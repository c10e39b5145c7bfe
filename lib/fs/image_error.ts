import { NachosError } from "../support/errors.ts";

/** Why a disk image cannot be used. */
export type ImageErrorCode =
  | "not-an-image"
  | "cut-off"
  | "unformatted"
  | "newer-version"
  | "unknown-layout"
  | "damaged"
  | "collision";

/** A disk image that cannot be opened or converted. The image has not been changed. */
export class ImageError extends NachosError<ImageErrorCode> {
  /** The name that stack traces show. */
  override name = "ImageError";
}
