import { SECTOR_SIZE, sectorAt } from "../fs/format/layout.ts";

/** The first `size` bytes of the listed sectors. 0 stands for a missing sector, which reads as zeros. */
export function gatherSectors(sectors: Uint8Array, list: readonly number[], size: number): Uint8Array {
  const bytes = new Uint8Array(size);
  list.forEach((sector, index) => {
    const offset = index * SECTOR_SIZE;
    if (sector !== 0) bytes.set(sectorAt(sectors, sector).subarray(0, size - offset), offset);
  });
  return bytes;
}
