// From an image to a kernel that is ready to go. The library and the command line both start here.
import { IMAGE_MAGIC_SIZE } from "../fs/format/layout.ts";
import { mountClassic } from "../image/classic/convert.ts";
import { identify } from "../image/identify.ts";
import { type Host, Kernel } from "../kernel/kernel.ts";
import type { MachineOptions } from "../kernel/options.ts";
import type { Argv } from "../kernel/process/arguments.ts";
import { encodeText } from "../support/text.ts";

const CLASSIC_NOTICE = "nachos: the image has the original's layout, so it is mounted read-only; " +
  "nachos convert makes one that can be written\n";

export type Surroundings = Pick<Host, "display" | "isTerminal" | "onDiskWrite">;

/** The run changes `image` in place, unless it is a classic one. Throws an ImageError if it is neither kind. */
export function boot(
  image: Uint8Array,
  programs: readonly Argv[],
  options: MachineOptions,
  surroundings: Surroundings,
): Kernel {
  if (identify(image) === "native") {
    return new Kernel({ ...surroundings, platter: image.subarray(IMAGE_MAGIC_SIZE) }, programs, options);
  }
  const { display, isTerminal } = surroundings;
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
