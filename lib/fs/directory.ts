import { newSectors } from "../support/sectors.ts";
import type { Task } from "../threads/task.ts";
import { damage } from "./damage.ts";
import type { DirectoryRoom } from "./directory_room.ts";
import type { FileHeader } from "./file_header.ts";
import { compareNames, decodeEntries, type DirectoryEntry, encodeEntries, entrySize } from "./format/entries.ts";
import { treeSectors } from "./format/header.ts";
import { SECTOR_SIZE, sectorAt } from "./format/layout.ts";
import type { Store } from "./store.ts";
import type { Transaction } from "./transaction.ts";

/** The entries in one sector of a directory. */
type Block = readonly DirectoryEntry[];

/**
 * A directory, read whole into memory and kept there while the disk is mounted. The namespace lock guards it.
 * A new entry goes into the first block with room. When a block falls empty the last one takes its place, so a
 * directory gives its sectors back, and taking a name away never needs one.
 */
export class Directory {
  /** Where it hangs in the tree. The root is its own parent, and its name is empty. */
  parent: Directory;
  name: string;
  /** A removed directory lives on only as some process's working directory, in which nothing can be found or made. */
  removed = false;
  #header: FileHeader;
  readonly #blocks: Block[] = [];
  readonly #index = new Map<string, { sector: number; block: number }>();
  readonly #room: DirectoryRoom;

  /** An empty directory. */
  constructor(store: Store, header: FileHeader, parent: Directory | undefined, name: string) {
    this.#header = header;
    this.#room = store.newDirectoryRoom();
    this.parent = parent ?? this;
    this.name = name;
  }

  static *fetchFrom(store: Store, header: FileHeader, parent: Directory | undefined, name: string): Task<Directory> {
    const directory = new Directory(store, header, parent, name);
    const sectors = yield* header.tree.locate(store, 0, header.tree.length);
    const contents = newSectors(sectors.length);
    yield* store.cache.read(sectors, contents);
    for (let block = 0; block < sectors.length; block++) {
      const { entries, intact } = decodeEntries(sectorAt(contents, block));
      const indexed = directory.#index.size;
      const named = entries.filter(({ name }) => name !== undefined);
      directory.#setBlock(block, named.map(({ name, sector }) => ({ name: name!, sector })));
      const allNamedOnce = directory.#index.size === indexed + entries.length;
      if (!intact || !allNamedOnce) throw damage(`bad directory entries in sector ${sectors[block]}`);
    }
    return directory;
  }

  get header(): FileHeader {
    return this.#header;
  }

  get isRoot(): boolean {
    return this.parent === this;
  }

  get isEmpty(): boolean {
    return this.#index.size === 0;
  }

  /** The sector of the header that has this name. */
  find(name: string): number | undefined {
    return this.#index.get(name)?.sector;
  }

  names(): string[] {
    return [...this.#index.keys()].sort(compareNames);
  }

  /** This directory and those above it, without the root. */
  lineage(): Directory[] {
    const lineage = [];
    for (let step = this as Directory; !step.isRoot; step = step.parent) lineage.push(step);
    return lineage;
  }

  /** Notes a rename. The entries are the two parents' business. */
  moveTo(transaction: Transaction, parent: Directory, name: string): void {
    if (parent !== this.parent) this.writeBack(transaction, this.#header.with({ parent: parent.header.sector }));
    transaction.onCommit(() => [this.parent, this.name] = [parent, name]);
  }

  writeBack(transaction: Transaction, header: FileHeader): void {
    header.writeBack(transaction);
    transaction.onCommit(() => this.#header = header);
  }

  /**
   * Takes one name away, or adds one, or both. An entry of the added name is replaced where it stands.
   * A transaction may change each directory only once, since the next change would not see this one.
   */
  *change(transaction: Transaction, removed: string | undefined, added: DirectoryEntry | undefined): Task {
    const drafts = new Map<number, Block>();
    const blockAt = (block: number) => drafts.get(block) ?? this.#blocks[block] ?? [];
    const without = (block: number, name: string) => blockAt(block).filter((entry) => entry.name !== name);
    let length = this.#blocks.length;

    const loosened = removed === undefined ? undefined : this.#index.get(removed)!.block;
    if (loosened !== undefined) drafts.set(loosened, without(loosened, removed!));
    if (added !== undefined) {
      const size = entrySize(added.name);
      const stays = loosened !== undefined && roomIn(blockAt(loosened)) >= size;
      const block = this.#index.get(added.name)?.block ?? (stays ? loosened : this.#room.firstWith(size));
      drafts.set(block, [...without(block, added.name), added]);
      length = Math.max(length, block + 1);
    }
    if (loosened !== undefined && blockAt(loosened).length === 0) {
      drafts.set(loosened, blockAt(--length));
      drafts.delete(length);
    }

    yield* this.#writeBlocks(transaction, drafts, length);
    transaction.onCommit(() => {
      if (removed !== undefined) this.#index.delete(removed);
      drafts.forEach((entries, block) => this.#setBlock(block, entries));
      this.#blocks.length = length;
      this.#room.cut(length);
    });
  }

  *#writeBlocks(transaction: Transaction, drafts: ReadonlyMap<number, Block>, length: number): Task {
    const { tree } = this.#header, added: number[] = [];
    if (length !== tree.length) {
      if (length > tree.length) transaction.reserve(treeSectors(length) - treeSectors(tree.length));
      const resized = yield* tree.resize(transaction, length, added);
      this.writeBack(transaction, this.#header.with({ size: length * SECTOR_SIZE, tree: resized }));
    }
    for (const [block, entries] of drafts) {
      const [sector] = block < tree.length ? yield* tree.locate(transaction.store, block, block + 1) : added;
      transaction.writeSector(sector, encodeEntries(entries));
    }
  }

  #setBlock(block: number, entries: Block): void {
    // An entry that has not moved is indexed already.
    const old = this.#blocks[block] ?? [];
    entries.forEach((entry, slot) => {
      if (entry !== old[slot]) this.#index.set(entry.name, { sector: entry.sector, block });
    });
    this.#blocks[block] = entries;
    this.#room.set(block, roomIn(entries));
  }
}

function roomIn(block: Block): number {
  return block.reduce((room, { name }) => room - entrySize(name), SECTOR_SIZE);
}
