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
