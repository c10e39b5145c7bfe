import { DEFAULT_SECTOR_COUNT } from "../fs/format/layout.ts";
import { OptionError } from "../support/errors.ts";
import { CLASSIC_SECTOR_COUNT } from "./classic/layout.ts";
import { ClassicVolume } from "./classic/volume.ts";
import { FileTree } from "./file_tree.ts";
import { sectorCountOf } from "./size.ts";
import { Volume } from "./volume.ts";

/** What kind of disk to make. */
export interface FormatOptions {
  /** In bytes, or as text such as `"4M"`: from 8 KiB to 64 MiB, rounded down to whole sectors. 128 KiB by default. */
  readonly size?: number | string;
  /** Adds the shell and the utilities, in `/bin`. */
  readonly system?: boolean;
  /** Uses the layout of the original C++ Nachos: 128 KiB, with ten files of up to 3,840 bytes. */
  readonly classic?: boolean;
}

/** An empty disk. To add the system takes the compiler, so that is left to the caller. */
export function formatTree({ size, system, classic }: FormatOptions): FileTree {
  const sectorCount = size === undefined ? DEFAULT_SECTOR_COUNT : sectorCountOf(size);
  if (!classic) return new FileTree(Volume.format(sectorCount));
  if (system) throw new OptionError("a classic disk cannot hold the system; ask for one or the other");
  if (sectorCount !== CLASSIC_SECTOR_COUNT) throw new OptionError("a classic disk is always 128 KiB; give no size");
  return new FileTree(ClassicVolume.format());
}
