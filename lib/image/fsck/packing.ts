import { type DirectoryEntry, entrySize } from "../../fs/format/entries.ts";
import { SECTOR_SIZE } from "../../fs/format/layout.ts";
import type { FoundFile } from "./survey.ts";

/** A directory's entries, packed into sectors. */
export class Packing {
  readonly sectors: DirectoryEntry[][] = [];
  readonly #room: number[] = [];
  /** No sector before this one is tried again, which keeps packing linear. */
  #first = 0;

  /** Keeps the order, so it needs no more sectors than the entries came from. */
  constructor(directory: FoundFile) {
    for (const [name, { sector }] of directory.entries!) {
      if (!this.hasRoomFor(name)) this.grow();
      this.add({ name, sector });
    }
    this.#first = 0;
  }

  hasRoomFor(name: string): boolean {
    while (this.#room[this.#first] < entrySize(name)) this.#first++;
    return this.#first < this.sectors.length;
  }

  grow(): void {
    this.sectors.push([]);
    this.#room.push(SECTOR_SIZE);
  }

  truncate(length: number): void {
    this.sectors.length = this.#room.length = length;
  }

  /** Follows `hasRoomFor` or `grow`. */
  add(entry: DirectoryEntry): void {
    this.sectors[this.#first].push(entry);
    this.#room[this.#first] -= entrySize(entry.name);
  }
}
