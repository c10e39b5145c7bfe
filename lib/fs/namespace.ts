import { SystemError } from "../support/errno.ts";
import type { ReadWriteLock } from "../threads/synchronization.ts";
import type { Task } from "../threads/task.ts";
import { damage } from "./damage.ts";
import { Directory } from "./directory.ts";
import type { FileHeader } from "./file_header.ts";
import { isValidName, MAX_NAME_BYTES, nameBytes } from "./format/entries.ts";
import { EXECUTE, protectionText } from "./format/header.ts";
import type { InodeTable } from "./inode_table.ts";
import { LOCK_RANKS, type Store } from "./store.ts";

/** Where a path leads: its last name, and the directory in which that was looked up. */
export interface Place {
  readonly directory: Directory;
  /** Empty for the path "/". */
  readonly name: string;
  /** False for "/", "." and "..", which are no directory's entries. */
  readonly isEntry: boolean;
  readonly endsInSlash: boolean;
  /** What has the name, if anything. A file's size and tree are only a glimpse, since a write may be under way. */
  readonly header: FileHeader | undefined;
}

type OccupiedPlace = Place & { readonly header: FileHeader };

/** The tree of directories, and the walking of paths through it. Everything here needs `lock`. */
export class Namespace {
  /** Shared to look names up; held alone to change a name or a protection. */
  readonly lock: ReadWriteLock;
  readonly root: Directory;
  readonly #store: Store;
  readonly #inodes: InodeTable;
  readonly #enforcesProtection: boolean;
  /** The directories that have been read, by sector. */
  readonly #directories = new Map<number, Directory>();
  #sectorsRead = 0;

  constructor(store: Store, inodes: InodeTable, root: Directory, enforcesProtection: boolean) {
    this.lock = store.threads.newReadWriteLock("the namespace", LOCK_RANKS.namespace);
    this.root = root;
    this.#store = store;
    this.#inodes = inodes;
    this.#enforcesProtection = enforcesProtection;
    this.adopt(root);
  }

  /** Follows a path to its last name, which need not exist. */
  *resolve(start: Directory, path: string): Task<Place> {
    if (path === "") throw new SystemError("ENOENT");
    let directory = path.startsWith("/") ? this.root : start;
    let place: Place = { directory, name: "", isEntry: false, endsInSlash: true, header: directory.header };
    const endsInSlash = path.endsWith("/");
    for (const name of path.split("/")) {
      if (name === "") continue;
      yield* this.#store.threads.step();
      directory = yield* this.enter(place);
      if (directory.removed) throw new SystemError("ENOENT");
      this.require(directory.header, EXECUTE);
      const isEntry = name !== "." && name !== "..";
      const header = isEntry ? yield* this.#lookUp(directory, name) : byDots(directory, name).header;
      place = { directory, name, isEntry, endsInSlash, header };
    }
    return place;
  }

  /** Follows a path to something that exists. */
  *find(start: Directory, path: string): Task<OccupiedPlace> {
    const place = yield* this.resolve(start, path);
    if (place.header === undefined) throw new SystemError("ENOENT");
    if (place.endsInSlash && place.header.kind === "file") throw new SystemError("ENOTDIR");
    return place as OccupiedPlace;
  }

  /** The directory that is at a place. */
  *enter({ directory: parent, name, isEntry, header }: Place): Task<Directory> {
    if (header === undefined) throw new SystemError("ENOENT");
    if (header.kind === "file") throw new SystemError("ENOTDIR");
    if (!isEntry) return byDots(parent, name);
    if (!this.#directories.has(header.sector)) yield* this.#read(header, parent, name);
    const directory = this.#directories.get(header.sector)!;
    // With one name for each directory, a walk over a damaged tree can neither loop nor visit a subtree twice.
    if (header.parent !== parent.header.sector || directory.parent !== parent || directory.name !== name) {
      throw damage(`directory ${header.sector} is not where its header says, or has two names`);
    }
    return directory;
  }

  require({ kind, protection }: FileHeader, needed: number): void {
    if (!this.#enforcesProtection || (protection & needed) === needed) return;
    const reason = `needs ${protectionText(needed)}, the ${kind} has ${protectionText(protection)}`;
    throw new SystemError("EACCES", `permission denied: ${reason}`);
  }

  adopt(directory: Directory): void {
    this.#directories.set(directory.header.sector, directory);
  }

  forget(directory: Directory): void {
    directory.removed = true;
    this.#directories.delete(directory.header.sector);
  }

  *#lookUp(directory: Directory, name: string): Task<FileHeader | undefined> {
    const sector = directory.find(name);
    if (sector === undefined) return void checkName(name);
    const known = this.#directories.get(sector);
    if (known !== undefined) return known.header;
    const inode = yield* this.#inodes.acquire(sector);
    this.#inodes.drop(inode);
    return inode.header;
  }

  *#read(header: FileHeader, parent: Directory, name: string): Task {
    // Each directory is read once, so more than a diskful means that they share sectors, and could fill the memory.
    const { cache, layout } = this.#store;
    if (this.#sectorsRead > layout.sectorCount) throw damage("directories share their sectors");
    const directory = yield* Directory.fetchFrom(cache, header, parent, name);
    if (this.#directories.has(header.sector)) return; // Another reader was quicker.
    this.#sectorsRead += header.tree.length;
    this.adopt(directory);
  }
}

function byDots(directory: Directory, name: string): Directory {
  return name === ".." ? directory.parent : directory;
}

function checkName(name: string): void {
  if (nameBytes(name) > MAX_NAME_BYTES) {
    throw new SystemError("ENAMETOOLONG", `name too long: the limit is ${MAX_NAME_BYTES} bytes`);
  }
  if (!isValidName(name)) throw new SystemError("EINVAL", "a name must be UTF-8 without NUL");
}
