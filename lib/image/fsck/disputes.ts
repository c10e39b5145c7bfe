// When two structures contradict each other, one of them is sound, and a repair must not change that one. A survey that
// follows every pointer collects the evidence. These functions weigh it, and the next survey obeys their rulings.

import { isMarked } from "../../fs/format/layout.ts";
import { markedHeader } from "./headers.ts";
import type { Rulings, Survey } from "./survey.ts";

/**
 * Pointers lead to sectors that the map calls free: are they wrong, or is the map? A wrong pointer leaves its true
 * sector marked and without an owner, and seldom leads to the very sector that its file would have been given next.
 */
export function areFreePointersWrong(survey: Survey): boolean {
  const { freePointers, map, layout } = survey;
  if (freePointers.length === 0) return false;
  for (let sector = 0; sector < layout.dataStart; sector++) if (!isMarked(map, sector)) return false;
  for (let sector = layout.sectorCount; sector < map.length * 8; sector++) if (isMarked(map, sector)) return false;

  // Another file's data, taken for an index sector, can hold any numbers.
  const isShared = survey.findings.count("shared-sector") > 0;
  const witnesses = freePointers.filter(({ file }) => !(file.flawed && isShared));
  const loose = survey.unclaimedSectors();
  if (!couldHaveLeft(survey, witnesses, loose)) return false;
  if (!witnesses.some(({ isInStep }) => isInStep)) return true;
  // One flipped bit in a pointer is likelier than two in the map.
  const isOneBitOff = (sector: number) => isPowerOfTwo(sector ^ freePointers[0].sector) && !survey.isBlank(sector);
  return freePointers.length === 1 && loose.some(isOneBitOff);
}

/** Each wrong pointer leaves a sector loose, and a wrong entry a header. A wrong map mostly marks blank sectors. */
function couldHaveLeft(survey: Survey, pointers: Survey["freePointers"], loose: readonly number[]): boolean {
  if (loose.length === 0 || loose.length < pointers.length) return false;
  if (loose.every((sector) => survey.isBlank(sector)) && loose.length > pointers.length) return false;
  const entries = pointers.filter(({ file, sector }) => sector === file.sector);
  return entries.length <= loose.filter((sector) => markedHeader(survey, sector) !== undefined).length;
}

function isPowerOfTwo(number: number): boolean {
  return (number & (number - 1)) === 0;
}

/** A file with a flaw of its own yields to one with none, and to any header. Between equals there is no ruling. */
export function ruleByStructure(survey: Survey): Rulings["keeperOf"] {
  const { files, layout } = survey;
  const keepers = new Int32Array(layout.sectorCount);
  for (const sector of files.keys()) if (markedHeader(survey, sector) !== undefined) keepers[sector] = sector;
  const orphans = new Set(survey.orphans);
  for (const file of files.values()) {
    if (file.flawed || orphans.has(file)) continue;
    for (const list of [file.index, file.data]) for (const sector of list) keepers[sector] ||= file.sector;
  }
  return (sector, claimant) => files.get(claimant)?.flawed === false ? undefined : files.get(keepers[sector]);
}

/**
 * For a disk with no room to give equals a copy each. A pointer yields if it is out of step with its file, while another
 * to the same sector is in step. Unless a file would be cut anyway, a sector without an owner must also lie just where
 * the pointer would have been in step.
 */
export function ruleByOrder(survey: Survey, mustCut: boolean): Rulings["outranks"] {
  return (sector, expected) => {
    const rival = survey.files.get(survey.inStepWith[sector]);
    return sector !== expected && (mustCut || survey.isUnclaimed(expected)) ? rival : undefined;
  };
}
