import { SystemError } from "../support/errno.ts";
import type { Task } from "../threads/scheduler.ts";
import { Directory } from "./directory.ts";
import { FileHeader } from "./file_header.ts";
import { type FileKind, MAX_LINKS, WRITE } from "./format/header.ts";
import type { InodeTable } from "./inode_table.ts";
import type { Namespace, Place } from "./namespace.ts";
import type { Store } from "./store.ts";
import { Transaction } from "./transaction.ts";

/**
 * The operations that change names and protections. Each needs the namespace lock to itself, checks everything, and
 * then makes one transaction. None takes a file's lock: a file can be renamed or removed in the middle of a write.
 */
export class NameChanges {
  readonly #store: Store;
  readonly #inodes: InodeTable;
  readonly #names: Namespace;

  constructor(store: Store, inodes: InodeTable, names: Namespace) {
    this.#store = store;
    this.#inodes = inodes;
    this.#names = names;
  }

  *create(cwd: Directory, path: string, kind: FileKind, protection: number): Task {
    checkProtection(protection);
    const { directory, name } = yield* this.#vacancy(cwd, path, kind);
    yield* this.#transact(function* (transaction) {
      transaction.reserve(1);
      const parent = kind === "directory" ? directory.header.sector : 0;
      const header = FileHeader.create(this.#store.layout, kind, transaction.allocate(), protection, parent);
      header.writeBack(transaction);
      yield* directory.change(transaction, undefined, { name, sector: header.sector });
      if (kind === "directory") transaction.onCommit(() => this.#names.adopt(new Directory(header, directory, name)));
    });
  }

  *link(cwd: Directory, from: string, to: string): Task {
    const { header: { kind, sector, links } } = yield* this.#names.find(cwd, from);
    const { directory, name } = yield* this.#vacancy(cwd, to, "file");
    if (kind === "directory") throw new SystemError("EPERM", "a directory cannot have a second name");
    if (links === MAX_LINKS) throw new SystemError("EMLINK");
    yield* this.#transact(function* (transaction) {
      this.#inodes.writeBack(transaction, (yield* this.#inodes.current(sector)).with({ links: links + 1 }));
      yield* directory.change(transaction, undefined, { name, sector });
    });
  }

  *remove(cwd: Directory, path: string, kind: FileKind): Task {
    const place = yield* this.#names.find(cwd, path);
    checkKind(place.header, kind);
    this.#requireChangeable(place);
    const emptied = yield* this.#emptyDirectoryAt(place);
    yield* this.#transact(function* (transaction) {
      yield* place.directory.change(transaction, place.name, undefined);
      yield* this.#discard(transaction, place.header, emptied);
    });
  }

  *rename(cwd: Directory, from: string, to: string): Task {
    const source = yield* this.#names.find(cwd, from);
    const target = yield* this.#names.resolve(cwd, to);
    const { kind, sector } = source.header;
    this.#requireChangeable(source);
    this.#requireChangeable(target);
    if (target.endsInSlash && kind === "file") throw new SystemError("ENOTDIR");
    if (target.header?.sector === sector) return;
    const moved = kind === "directory" ? yield* this.#names.enter(source) : undefined;
    if (moved !== undefined && target.directory.lineage().includes(moved)) {
      throw new SystemError("EINVAL", "a directory cannot move beneath itself");
    }
    if (target.header !== undefined) checkKind(target.header, kind);
    const emptied = yield* this.#emptyDirectoryAt(target);

    yield* this.#transact(function* (transaction) {
      const entry = { name: target.name, sector };
      if (source.directory === target.directory) {
        yield* source.directory.change(transaction, source.name, entry);
      } else {
        yield* source.directory.change(transaction, source.name, undefined);
        yield* target.directory.change(transaction, undefined, entry);
        moved?.writeBack(transaction, moved.header.with({ parent: target.directory.header.sector }));
      }
      if (target.header !== undefined) yield* this.#discard(transaction, target.header, emptied);
      if (moved !== undefined) transaction.onCommit(() => moved.moveTo(target.directory, target.name));
    });
  }

  *chmod(cwd: Directory, path: string, protection: number): Task {
    checkProtection(protection);
    const place = yield* this.#names.find(cwd, path);
    const directory = place.header.kind === "directory" ? yield* this.#names.enter(place) : undefined;
    yield* this.#transact(function* (transaction) {
      if (directory !== undefined) return directory.writeBack(transaction, directory.header.with({ protection }));
      this.#inodes.writeBack(transaction, (yield* this.#inodes.current(place.header.sector)).with({ protection }));
    });
  }

  #transact(build: (this: NameChanges, transaction: Transaction) => Task): Task {
    this.#store.requireWritable();
    return Transaction.run(this.#store, (transaction) => build.call(this, transaction));
  }

  /** A place where something of this kind may be given a name. */
  *#vacancy(cwd: Directory, path: string, kind: FileKind): Task<Place> {
    const place = yield* this.#names.resolve(cwd, path);
    if (place.header !== undefined) throw new SystemError("EEXIST");
    if (place.endsInSlash && kind === "file") throw new SystemError("ENOTDIR");
    this.#requireChangeable(place);
    return place;
  }

  #requireChangeable({ directory, name, isEntry }: Place): void {
    if (name === "") throw new SystemError("EBUSY", "the root cannot be removed or renamed");
    if (!isEntry) throw new SystemError("EINVAL", ". and .. cannot be removed or renamed");
    this.#names.require(directory.header, WRITE);
  }

  /** The directory at a place whose name is to go, which must be empty. Undefined if no directory is there. */
  *#emptyDirectoryAt(place: Place): Task<Directory | undefined> {
    if (place.header?.kind !== "directory") return undefined;
    const directory = yield* this.#names.enter(place);
    if (!directory.isEmpty) throw new SystemError("ENOTEMPTY");
    return directory;
  }

  /** Deals with the file, or the empty directory, that has lost a name. */
  *#discard(transaction: Transaction, header: FileHeader, directory: Directory | undefined): Task {
    if (directory === undefined) return yield* this.#inodes.unlink(transaction, header.sector);
    yield* directory.header.deallocate(transaction);
    transaction.onCommit(() => this.#names.forget(directory));
  }
}

function checkProtection(protection: number): void {
  if ((protection & 7) !== protection) throw new SystemError("EINVAL", "protection is 0 to 7 (r=4, w=2, x=1)");
}

function checkKind(header: FileHeader, wanted: FileKind): void {
  if (header.kind !== wanted) throw new SystemError(wanted === "file" ? "EISDIR" : "ENOTDIR");
}
