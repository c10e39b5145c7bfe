// The user's disks. An image that is brought in is one more, so none is ever replaced.
import { carried } from "../host/carried.ts";
import { tools } from "../host/workers.ts";
import { Shelf, type Shelved } from "./shelf.ts";

export interface KeptDisk {
  readonly name: string;
  /** A machine's writes go into it in place. */
  readonly image: Uint8Array;
  /** The digest of each program that Run has put there. While it holds, the file can be replaced unasked. */
  readonly built?: Readonly<Record<string, string>>;
  /** The lab whose file system it is for. */
  readonly lab?: string;
}

export const disks = new Shelf<KeptDisk>("disks");
export const disk = disks.current;
const lastUsed = new Map<string | undefined, number>();

export async function addDisk(lab?: string): Promise<Shelved<KeptDisk>> {
  const image = lab === undefined ? new Uint8Array(await carried("disk")) : await tools.use("blankImage");
  return disks.add({ name: lab === undefined ? "My disk" : `Disk of the ${lab} lab`, image, lab });
}

/** A student's file system formats what it does not know, so it has disks of its own. */
export async function chooseDiskFor(lab: string | undefined): Promise<void> {
  if (disk.value !== undefined) lastUsed.set(disk.value.lab, disk.value.id);
  const known = disks.find(lastUsed.get(lab) ?? 0) ?? disks.all.value.findLast((other) => other.lab === lab);
  disks.choose((known ?? await addDisk(lab)).id);
}
