import { refusal } from "../support/errno.ts";
import type { ReadWriteLock } from "../threads/synchronization.ts";
import type { Task } from "../threads/task.ts";
import type { ActiveFiles } from "./active_files.ts";
import { damage } from "./damage.ts";
import { Directory } from "./directory.ts";
import type { FileHeader } from "./file_header.ts";
import { isValidName, MAX_NAME_BYTES, nameBytes } from "./format/entries.ts";
import { EXECUTE, type FileKind, protectionText, WRITE } from "./format/header.ts";
import { LOCK_RANKS, type Store } from "./store.ts";
import type { Transaction } from "./transaction.ts";

/** Where a path leads: its last name, and the directory in which that was looked up. */
export interface PathEnd {
  readonly directory: Directory;
  /** Empty for the path "/". */
  readonly name: string;
  /** False for "/", "." and "..", which are no directory's entries. */
  readonly isEntry: boolean;
  readonly endsInSlash: boolean;
  /** What has the name, if anything. A file's size and tree are only a glimpse, since a write may be under way. */
  readonly header: FileHeader | undefined;
}

/** The tree of directories, and the walking of paths through it. Everything here needs `lock`. */
export class Namespace {
  /** Shared to look names up; held alone to change a name or a protection. */
  readonly lock: ReadWriteLock;
  readonly root: Directory;
  readonly #store: Store;
  readonly #files: ActiveFiles;
  readonly #enforcesProtection: boolean;
  /** The directories that have been read, by sector. */
  readonly #directories = new Map<number, Directory>();
  #sectorsRead = 0;

  constructor(store: Store, files: ActiveFiles, root: Directory, enforcesProtection: boolean) {
    this.lock = store.threads.newReadWriteLock("the namespace", LOCK_RANKS.namespace);
    this.root = root;
    this.#store = store;
    this.#files = files;
    this.#enforcesProtection = enforcesProtection;
    this.adopt(root);
  }

  /** Follows a path to its last name, which need not exist. */
  *resolve(start: Directory, path: string): Task<PathEnd> {
    if (path === "") throw refusal("ENOENT");
    let directory = path.startsWith("/") ? this.root : start;
    let end: PathEnd = { directory, name: "", isEntry: false, endsInSlash: true, header: directory.header };
    const endsInSlash = path.endsWith("/");
    for (const name of path.split("/")) {
      if (name === "") continue;
      yield* this.#store.threads.step();
      directory = yield* this.enter(end);
      if (directory.removed) throw refusal("ENOENT");
      this.requirePermission(directory.header, EXECUTE);
      const isEntry = name !== "." && name !== "..";
      const header = isEntry ? yield* this.#lookUp(directory, name) : byDots(directory, name).header;
      end = { directory, name, isEntry, endsInSlash, header };
    }
    return end;
  }

  /** The directory at the end of a path. */
  *enter({ directory: parent, name, isEntry, header }: PathEnd): Task<Directory> {
    if (header === undefined) throw refusal("ENOENT");
    if (header.kind === "file") throw refusal("ENOTDIR");
    if (!isEntry) return byDots(parent, name);
    if (!this.#directories.has(header.sector)) yield* this.#read(header, parent, name);
    const directory = this.#directories.get(header.sector)!;
    // With one name for each directory, a walk over a damaged tree can neither loop nor visit a subtree twice.
    if (header.parent !== parent.header.sector || directory.parent !== parent || directory.name !== name) {
      throw damage(`directory ${header.sector} is not where its header says, or has two names`);
    }
    return directory;
  }

  requirePermission({ kind, protection }: FileHeader, needed: number): void {
    if (!this.#enforcesProtection || (protection & needed) === needed) return;
    const reason = `needs ${protectionText(needed)}, the ${kind} has ${protectionText(protection)}`;
    throw refusal("EACCES", `permission denied: ${reason}`);
  }

  /** Something of this kind may be given the name. */
  requireVacant(end: PathEnd, kind: FileKind): PathEnd {
    if (end.header !== undefined) throw refusal("EEXIST");
    if (end.endsInSlash && kind === "file") throw refusal("ENOTDIR");
    this.requireChangeable(end);
    return end;
  }

  requireChangeable({ directory, name, isEntry }: PathEnd): void {
    if (name === "") throw refusal("EBUSY", "the root cannot be removed or renamed");
    if (!isEntry) throw refusal("EINVAL", ". and .. cannot be removed or renamed");
    this.requirePermission(directory.header, WRITE);
  }

  adopt(directory: Directory): void {
    this.#directories.set(directory.header.sector, directory);
  }

  /** Follows up the loss of an entry: a file has one name less, and a directory, which has been entered, is freed. */
  *unlink(transaction: Transaction, { kind, sector }: FileHeader): Task {
    if (kind === "file") return yield* this.#files.unlink(transaction, sector);
    const directory = this.#directories.get(sector)!;
    yield* directory.header.deallocate(transaction);
    transaction.onCommit(() => {
      directory.removed = true;
      this.#directories.delete(sector);
    });
  }

  *#lookUp(directory: Directory, name: string): Task<FileHeader | undefined> {
    const sector = directory.find(name);
    if (sector === undefined) return void checkName(name);
    const known = this.#directories.get(sector);
    if (known !== undefined) return known.header;
    const file = yield* this.#files.retain(sector);
    this.#files.drop(file);
    return file.header;
  }

  *#read(header: FileHeader, parent: Directory, name: string): Task {
    // Each directory is read once, so more than a diskful means that they share sectors, and could fill the memory.
    if (this.#sectorsRead > this.#store.layout.sectorCount) throw damage("directories share their sectors");
    const directory = yield* Directory.fetchFrom(this.#store, header, parent, name);
    if (this.#directories.has(header.sector)) return; // Another reader was quicker.
    this.#sectorsRead += header.tree.length;
    this.adopt(directory);
  }
}

export function requireExisting(end: PathEnd): PathEnd & { readonly header: FileHeader } {
  if (end.header === undefined) throw refusal("ENOENT");
  if (end.endsInSlash && end.header.kind === "file") throw refusal("ENOTDIR");
  return end as PathEnd & { readonly header: FileHeader };
}

export function requireKind(header: FileHeader, wanted: FileKind): void {
  if (header.kind !== wanted) throw refusal(wanted === "file" ? "EISDIR" : "ENOTDIR");
}

function byDots(directory: Directory, name: string): Directory {
  return name === ".." ? directory.parent : directory;
}

function checkName(name: string): void {
  if (nameBytes(name) > MAX_NAME_BYTES) {
    throw refusal("ENAMETOOLONG", `name too long: the limit is ${MAX_NAME_BYTES} bytes`);
  }
  if (!isValidName(name)) throw refusal("EINVAL", "a name must be UTF-8 without NUL");
}
