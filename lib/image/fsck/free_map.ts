import { isMarked } from "../../fs/format/layout.ts";
import type { Findings } from "./problems.ts";

/** Compares every bit of a free map with the truth. A run of sectors that are wrong alike is one problem. */
export function compareFreeMap(
  map: Uint8Array,
  isOwned: (sector: number) => boolean,
  findings: Findings,
  pathOf?: (first: number, last: number) => string | undefined,
): void {
  const end = map.length * 8;
  for (let sector = 0; sector < end; sector++) {
    const owned = isOwned(sector);
    if (isMarked(map, sector) === owned) continue;
    const first = sector;
    while (sector + 1 < end && isOwned(sector + 1) === owned && isMarked(map, sector + 1) !== owned) sector++;
    const place = { sector: first, lastSector: sector };
    findings.add(
      owned ? "marked-free" : "leaked-sector",
      () => ({ ...place, path: pathOf?.(first, place.lastSector) }),
    );
  }
}

export function countMarks(map: Uint8Array): number {
  let count = 0;
  for (let index = 0; index < map.length; index++) {
    if (map[index] === 0xff) count += 8;
    else for (let bits = map[index]; bits !== 0; bits &= bits - 1) count++;
  }
  return count;
}
