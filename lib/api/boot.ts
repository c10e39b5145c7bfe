// From an image to a kernel that is ready to go. The library and the command line both start here.
import { IMAGE_MAGIC_SIZE, SECTOR_SIZE } from "../fs/format/layout.ts";
import { mountClassic } from "../image/classic/convert.ts";
import { identify } from "../image/identify.ts";
import { type Host, Kernel } from "../kernel/kernel.ts";
import type { MachineOptions } from "../kernel/options.ts";
import type { Argv } from "../kernel/process/arguments.ts";
import { encodeText } from "../support/text.ts";

const CLASSIC_NOTICE = "nachos: the image has the original's layout, so it is mounted read-only; " +
  "nachos convert makes one that can be written\n";

export interface Surroundings extends Pick<Host, "display" | "isTerminal"> {
  /** Told of each change to the image, in order, by its offset in the image. */
  readonly onImageWrite?: (offset: number, bytes: Uint8Array) => void;
}

/** The run changes `image` in place, unless it is a classic one. Throws an ImageError if it is neither kind. */
export function boot(
  image: Uint8Array,
  programs: readonly Argv[],
  options: MachineOptions,
  surroundings: Surroundings,
): Kernel {
  const { display, isTerminal, onImageWrite } = surroundings;
  if (identify(image) === "native") {
    const onDiskWrite: Host["onDiskWrite"] = onImageWrite &&
      ((sector, data) => onImageWrite(IMAGE_MAGIC_SIZE + sector * SECTOR_SIZE, data));
    return new Kernel(
      { platter: image.subarray(IMAGE_MAGIC_SIZE), onDiskWrite, display, isTerminal },
      programs,
      options,
    );
  }
  const copy = mountClassic(image);
  const platter = copy.image.subarray(IMAGE_MAGIC_SIZE);
  const kernel = new Kernel(
    { platter, readOnly: true, resolvePath: copy.resolve, display, isTerminal },
    programs,
    options,
  );
  display("stderr", encodeText(CLASSIC_NOTICE));
  return kernel;
}
