import { SystemError } from "../support/errno.ts";
import type { Task } from "../threads/task.ts";
import { writePadded } from "./block_device.ts";
import { Directory } from "./directory.ts";
import { FileHeader } from "./file_header.ts";
import { EXECUTE, type FileKind, MAX_LINKS, READ, treeSectors, WRITE } from "./format/header.ts";
import { sectorsFor } from "./format/layout.ts";
import type { InodeTable } from "./inode_table.ts";
import type { Namespace, Place } from "./namespace.ts";
import type { Store } from "./store.ts";
import { Transaction } from "./transaction.ts";

/** A directory, or a file's sector. A file's header is read afresh in the transaction, as a write may change it. */
type Subject = Directory | number;

/**
 * The operations that change names and protections. Each needs the namespace lock to itself. It checks everything,
 * and then its private twin makes one transaction.
 *
 * None keeps a file's lock: a file can be renamed or removed in the middle of a write.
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

  *create(cwd: Directory, path: string, protection: number, contents: Uint8Array): Task {
    checkProtection(protection);
    const place = yield* this.#vacancy(cwd, path, "file");
    yield* this.#transact((transaction) => this.#create(transaction, place, protection, contents));
  }

  *#create(transaction: Transaction, { directory, name }: Place, protection: number, contents: Uint8Array): Task {
    const { cache, layout } = this.#store;
    const length = sectorsFor(contents.length);
    transaction.reserve(1 + treeSectors(length));
    const header = FileHeader.create(layout, "file", transaction.allocate(), protection, 0);
    const sectors: number[] = [];
    const tree = yield* header.tree.resize(transaction, length, sectors);
    header.with({ size: contents.length, tree }).writeBack(transaction);
    yield* directory.change(transaction, undefined, { name, sector: header.sector });
    if (length > 0) yield* writePadded(cache, sectors, contents);
  }

  *mkdir(cwd: Directory, path: string): Task {
    const place = yield* this.#vacancy(cwd, path, "directory");
    yield* this.#transact((transaction) => this.#mkdir(transaction, place));
  }

  *#mkdir(transaction: Transaction, { directory, name }: Place): Task {
    transaction.reserve(1);
    const sector = transaction.allocate();
    const header = FileHeader.create(
      this.#store.layout,
      "directory",
      sector,
      READ | WRITE | EXECUTE,
      directory.header.sector,
    );
    header.writeBack(transaction);
    yield* directory.change(transaction, undefined, { name, sector });
    transaction.onCommit(() => this.#names.adopt(new Directory(header, directory, name)));
  }

  *link(cwd: Directory, from: string, to: string): Task {
    const { header } = yield* this.#names.find(cwd, from);
    const place = yield* this.#vacancy(cwd, to, "file");
    if (header.kind === "directory") throw new SystemError("EPERM", "a directory cannot have a second name");
    if (header.links === MAX_LINKS) throw new SystemError("EMLINK");
    yield* this.#transact((transaction) => this.#link(transaction, place, header.sector));
  }

  *#link(transaction: Transaction, { directory, name }: Place, sector: number): Task {
    const header = yield* this.#inodes.current(sector);
    this.#inodes.writeBack(transaction, header.with({ links: header.links + 1 }));
    yield* directory.change(transaction, undefined, { name, sector });
  }

  *remove(cwd: Directory, path: string, kind: FileKind): Task {
    const place = yield* this.#names.find(cwd, path);
    checkKind(place.header, kind);
    this.#requireChangeable(place);
    const victim = yield* this.#victimAt(place, place.header);
    yield* this.#transact((transaction) => this.#remove(transaction, place, victim));
  }

  *#remove(transaction: Transaction, { directory, name }: Place, victim: Subject): Task {
    yield* directory.change(transaction, name, undefined);
    yield* this.#discard(transaction, victim);
  }

  *rename(cwd: Directory, from: string, to: string): Task {
    const source = yield* this.#names.find(cwd, from);
    const target = yield* this.#names.resolve(cwd, to);
    this.#requireChangeable(source);
    this.#requireChangeable(target);
    if (target.endsInSlash && source.header.kind === "file") throw new SystemError("ENOTDIR");
    if (target.header?.sector === source.header.sector) return;
    const moved = yield* this.#subjectAt(source, source.header);
    if (moved instanceof Directory && target.directory.lineage().includes(moved)) {
      throw new SystemError("EINVAL", "a directory cannot move beneath itself");
    }
    if (target.header !== undefined) checkKind(target.header, source.header.kind);
    const victim = target.header && (yield* this.#victimAt(target, target.header));
    yield* this.#transact((transaction) => this.#rename(transaction, source, target, moved, victim));
  }

  *#rename(transaction: Transaction, source: Place, target: Place, moved: Subject, victim: Subject | undefined): Task {
    const entry = { name: target.name, sector: moved instanceof Directory ? moved.header.sector : moved };
    if (source.directory === target.directory) {
      yield* source.directory.change(transaction, source.name, entry);
    } else {
      yield* source.directory.change(transaction, source.name, undefined);
      yield* target.directory.change(transaction, undefined, entry);
    }
    if (moved instanceof Directory) moved.moveTo(transaction, target.directory, target.name);
    if (victim !== undefined) yield* this.#discard(transaction, victim);
  }

  *chmod(cwd: Directory, path: string, protection: number): Task {
    checkProtection(protection);
    const place = yield* this.#names.find(cwd, path);
    const subject = yield* this.#subjectAt(place, place.header);
    yield* this.#transact((transaction) => this.#chmod(transaction, subject, protection));
  }

  *#chmod(transaction: Transaction, subject: Subject, protection: number): Task {
    if (subject instanceof Directory) subject.writeBack(transaction, subject.header.with({ protection }));
    else this.#inodes.writeBack(transaction, (yield* this.#inodes.current(subject)).with({ protection }));
  }

  #transact(build: (transaction: Transaction) => Task): Task {
    this.#store.requireWritable();
    return Transaction.run(this.#store, build);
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

  *#subjectAt(place: Place, { kind, sector }: FileHeader): Task<Subject> {
    return kind === "directory" ? yield* this.#names.enter(place) : sector;
  }

  /** What is to lose its name. A directory must be empty. */
  *#victimAt(place: Place, header: FileHeader): Task<Subject> {
    const victim = yield* this.#subjectAt(place, header);
    if (victim instanceof Directory && !victim.isEmpty) throw new SystemError("ENOTEMPTY");
    return victim;
  }

  *#discard(transaction: Transaction, victim: Subject): Task {
    if (!(victim instanceof Directory)) return yield* this.#inodes.unlink(transaction, victim);
    yield* victim.header.deallocate(transaction);
    transaction.onCommit(() => this.#names.forget(victim));
  }
}

function checkProtection(protection: number): void {
  if ((protection & 7) !== protection) throw new SystemError("EINVAL", "protection is 0 to 7 (r=4, w=2, x=1)");
}

function checkKind(header: FileHeader, wanted: FileKind): void {
  if (header.kind !== wanted) throw new SystemError(wanted === "file" ? "EISDIR" : "ENOTDIR");
}
