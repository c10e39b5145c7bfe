import { newSectors } from "../support/sectors.ts";
import type { Task } from "../threads/task.ts";
import { damage } from "./damage.ts";
import { decodeHeader, encodeHeader, type FileKind, type HeaderFields, heightFor } from "./format/header.ts";
import { type DiskLayout, SECTOR_SIZE, sectorsFor } from "./format/layout.ts";
import type { FileStatus } from "./interface.ts";
import { SectorTree } from "./sector_tree.ts";
import type { Store } from "./store.ts";
import type { Transaction } from "./transaction.ts";

type Changes = Partial<Pick<FileHeader, "protection" | "links" | "size" | "parent" | "nextOrphan" | "tree">>;

/** What the disk holds about a file or directory, apart from its names. It is a value: a change gives a new one. */
export class FileHeader {
  private constructor(
    readonly kind: FileKind,
    readonly sector: number,
    readonly protection: number,
    readonly links: number,
    readonly size: number,
    readonly parent: number,
    readonly nextOrphan: number,
    readonly tree: SectorTree,
  ) {}

  /** Empty, with one link. `parent` is 0 for a file. */
  static create(kind: FileKind, sector: number, protection: number, parent: number): FileHeader {
    return new FileHeader(kind, sector, protection, 1, 0, parent, 0, new SectorTree(0, []));
  }

  static *fetchFrom(store: Store, sector: number): Task<FileHeader> {
    const { layout } = store;
    const fields = decodeHeader(yield* store.readSector(sector === layout.root ? sector : store.follow(sector)));
    if (fields?.sector !== sector || !isPlausible(fields, layout)) throw damage(`no sound header in sector ${sector}`);
    const { kind, protection, links, size, parent, nextOrphan, pointers } = fields;
    const tree = new SectorTree(sectorsFor(size), pointers);
    return new FileHeader(kind, sector, protection, links, size, parent, nextOrphan, tree);
  }

  encode(): Uint8Array {
    const { kind, sector, protection, links, size, parent, nextOrphan, tree: { height, pointers } } = this;
    return encodeHeader({ kind, sector, protection, height, links, size, parent, nextOrphan, pointers });
  }

  writeBack(transaction: Transaction): void {
    transaction.writeSector(this.sector, this.encode());
  }

  with(changes: Changes): FileHeader {
    return new FileHeader(
      this.kind,
      this.sector,
      changes.protection ?? this.protection,
      changes.links ?? this.links,
      changes.size ?? this.size,
      changes.parent ?? this.parent,
      changes.nextOrphan ?? this.nextOrphan,
      changes.tree ?? this.tree,
    );
  }

  /** Frees every sector. The header is zeroed, so that no repair can bring a removed file back. */
  *deallocate(transaction: Transaction): Task {
    yield* this.tree.resize(transaction, 0);
    transaction.free(this.sector);
    transaction.writeSector(this.sector, newSectors());
  }

  status(): FileStatus {
    return { kind: this.kind, number: this.sector, size: this.size, links: this.links, protection: this.protection };
  }
}

function isPlausible({ kind, sector, protection, height, size }: HeaderFields, layout: DiskLayout): boolean {
  if (protection > 7 || sectorsFor(size) > layout.sectorCount || height !== heightFor(sectorsFor(size))) return false;
  return kind === "directory" ? size % SECTOR_SIZE === 0 : sector !== layout.root;
}
