import type { Task } from "../threads/task.ts";
import { decodeIndex, encodeIndex, heightFor, spanAt } from "./format/header.ts";
import type { Store } from "./store.ts";
import type { Transaction } from "./transaction.ts";

/**
 * Finds a file's data sectors. A node is a list of pointers: the header's for the root, an index sector's below it.
 * Since the tree is filled from the left, growing and shrinking change only the nodes along its right edge.
 * A tree is a value: a change gives a new one.
 */
export class SectorTree {
  /** `length` counts data sectors, and `pointers` are the root's. */
  constructor(readonly length: number, readonly pointers: readonly number[]) {}

  get height(): number {
    return heightFor(this.length);
  }

  /** The file's data sectors from number `start` up to `end`. The tree must be a committed one. */
  *locate(store: Store, start: number, end: number): Task<number[]> {
    const sectors: number[] = [];
    if (start < end) yield* this.#collect(store, this.pointers, this.height, start, end, sectors);
    return sectors;
  }

  /** The transaction must have reserved what growing takes. New data sectors are listed in `added`, to be filled. */
  *resize(transaction: Transaction, length: number, added: number[] = []): Task<SectorTree> {
    if (length === this.length) return this;
    const newHeight = heightFor(length);
    let height = this.height;
    let root = this.pointers.slice(0, Math.ceil(this.length / spanAt(height)));

    if (length > this.length) {
      // A bad pointer on the right edge might name the very sector that is about to be taken, and then look sound.
      if (height < newHeight && this.length > 0) yield* this.locate(transaction.store, this.length - 1, this.length);
      // A full root moves down into an index sector of its own.
      for (; height < newHeight; height++) {
        if (root.length === 0) continue;
        const sector = transaction.allocate();
        transaction.writeSector(sector, encodeIndex(root));
        root = [sector];
      }
      yield* this.#grow(transaction, root, height, this.length, length, added);
    } else {
      yield* this.#shrink(transaction, root, height, this.length, length);
      // And a root's only child moves back up, once it fits.
      for (; height > newHeight && length > 0; height--) {
        const sector = root[0];
        root = yield* this.#readNode(transaction, sector, height - 1, length);
        transaction.free(sector);
      }
    }
    return new SectorTree(length, root);
  }

  // In what follows, `start`, `end`, `had` and `wanted` count data sectors from the node's own first.

  *#collect(
    store: Store,
    node: readonly number[],
    height: number,
    start: number,
    end: number,
    sectors: number[],
  ): Task {
    const span = spanAt(height);
    for (let slot = Math.floor(start / span); slot * span < end; slot++) {
      const sector = store.follow(node[slot]);
      if (height === 0) {
        sectors.push(sector);
        continue;
      }
      const child = decodeIndex(yield* store.readSector(sector));
      yield* this.#collect(store, child, height - 1, share(start, slot, span), share(end, slot, span), sectors);
    }
  }

  *#grow(transaction: Transaction, node: number[], height: number, had: number, wanted: number, added: number[]): Task {
    if (height === 0) return addLeaves(transaction, node, wanted, added);
    const span = spanAt(height);
    for (let slot = Math.floor(had / span); slot * span < wanted; slot++) {
      if (slot === node.length) node.push(transaction.allocate());
      const childHad = share(had, slot, span);
      const child = childHad === 0 ? [] : yield* this.#readNode(transaction, node[slot], height - 1, childHad);
      const pointers = child.length;
      yield* this.#grow(transaction, child, height - 1, childHad, share(wanted, slot, span), added);
      if (child.length > pointers) transaction.writeSector(node[slot], encodeIndex(child));
    }
  }

  *#shrink(transaction: Transaction, node: number[], height: number, had: number, wanted: number): Task {
    const span = spanAt(height);
    for (let slot = Math.floor(wanted / span); slot < node.length; slot++) {
      const sector = node[slot];
      const [childHad, childWanted] = [share(had, slot, span), share(wanted, slot, span)];
      if (height > 0) {
        const child = yield* this.#readNode(transaction, sector, height - 1, childHad);
        const pointers = child.length;
        yield* this.#shrink(transaction, child, height - 1, childHad, childWanted);
        if (childWanted > 0 && child.length < pointers) transaction.writeSector(sector, encodeIndex(child));
      }
      if (childWanted === 0) transaction.free(sector);
    }
    node.length = Math.ceil(wanted / span);
  }

  /** The pointers in use, of a node that has `length` data sectors beneath it. */
  *#readNode(transaction: Transaction, sector: number, height: number, length: number): Task<number[]> {
    return decodeIndex(yield* transaction.readSector(sector)).slice(0, Math.ceil(length / spanAt(height)));
  }
}

function addLeaves(transaction: Transaction, node: number[], wanted: number, added: number[]): void {
  while (node.length < wanted) {
    const sector = transaction.allocate();
    node.push(sector);
    added.push(sector);
  }
}

/** How many of a node's first `count` data sectors lie under one of its slots. */
function share(count: number, slot: number, span: number): number {
  return Math.max(0, Math.min(span, count - slot * span));
}
