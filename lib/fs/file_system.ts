// The file system. It knows a block device and locks, and nothing else: the kernel runs it over the simulated disk,
// and the host's tools run the same code over memory. From the bottom up: sector_cache, journal and free_map, gathered
// in a store; transaction; sector_tree, file_header and file_data; active_files and open_file; directory and namespace.
//
// - Every operation is atomic. It takes its locks in the order namespace, file, journal, and takes effect at one
//   instant while it holds them. A refused one throws SystemError and has changed nothing.
// - Taking or releasing a lock lets other threads in. So an operation has its result in hand before it lets go.
// - Every operation is durable. Nothing is written later, and memory changes only after the disk has.
// - Every change to metadata is one transaction, so a power cut leaves it done or not done. Data goes straight to its
//   sectors before the transaction that makes it part of a file.
// - A change of names takes no file's lock, so a file can be renamed or removed in the middle of a write.
// - Taking something away never needs a free sector.
// - Nothing read from the disk is trusted. Damage gives EIO, and bounded work.

import { refusal, withStack } from "../support/errno.ts";
import type { Task } from "../threads/task.ts";
import type { Threads } from "../threads/threads.ts";
import type { ActiveFiles } from "./active_files.ts";
import { type BlockDevice, writePadded } from "./block_device.ts";
import { Directory } from "./directory.ts";
import { FileHeader } from "./file_header.ts";
import { EXECUTE, type FileKind, MAX_LINKS, READ, treeSectors, WRITE } from "./format/header.ts";
import { SECTOR_SIZE, sectorsFor } from "./format/layout.ts";
import { FreeMap } from "./free_map.ts";
import type { FileStatus, FileSystem, OpenFile } from "./interface.ts";
import { type MountOptions, recoverDevice } from "./mount.ts";
import { Namespace, requireExisting, requireKind } from "./namespace.ts";
import { JournalingOpenFile } from "./open_file.ts";
import type { Store } from "./store.ts";
import { Transaction } from "./transaction.ts";

export class JournalingFileSystem implements FileSystem<Directory> {
  readonly root: Directory;
  readonly #store: Store;
  readonly #files: ActiveFiles;
  readonly #names: Namespace;

  /** Throws ImageError if the device holds no file system that can be read. */
  static *mount(device: BlockDevice, threads: Threads, options: MountOptions = {}): Task<JournalingFileSystem> {
    const { store, files, root } = yield* recoverDevice(device, threads, options);
    return new JournalingFileSystem(store, files, new Namespace(store, files, root, !options.ignoreProtection));
  }

  private constructor(store: Store, files: ActiveFiles, names: Namespace) {
    this.root = names.root;
    this.#store = store;
    this.#files = files;
    this.#names = names;
  }

  /** The host's tools also give `contents`. The file is made with all of them, or not at all. */
  *create(cwd: Directory, path: string, protection: number, contents?: Uint8Array): Task {
    requireProtection(protection);
    const names = this.#names, transaction = new Transaction(this.#store);
    yield* names.lock.acquire();
    try {
      const { directory, name } = names.requireVacant(yield* names.resolve(cwd, path), "file");

      yield* transaction.begin();
      const size = contents?.length ?? 0, sectors: number[] = [];
      transaction.reserve(1 + treeSectors(sectorsFor(size)));
      const header = FileHeader.create("file", transaction.allocate(), protection, 0);
      const tree = yield* header.tree.resize(transaction, sectorsFor(size), sectors);
      header.with({ size, tree }).writeBack(transaction);
      yield* directory.change(transaction, undefined, { name, sector: header.sector });
      if (contents?.length) yield* writePadded(this.#store.cache, sectors, contents);
      yield* transaction.commit();
    } finally {
      yield* transaction.end();
      yield* names.lock.release();
    }
  }

  *mkdir(cwd: Directory, path: string): Task {
    const names = this.#names, transaction = new Transaction(this.#store);
    yield* names.lock.acquire();
    try {
      const { directory, name } = names.requireVacant(yield* names.resolve(cwd, path), "directory");

      yield* transaction.begin();
      transaction.reserve(1);
      const sector = transaction.allocate();
      const header = FileHeader.create("directory", sector, READ | WRITE | EXECUTE, directory.header.sector);
      header.writeBack(transaction);
      yield* directory.change(transaction, undefined, { name, sector });
      transaction.onCommit(() => names.adopt(new Directory(this.#store, header, directory, name)));
      yield* transaction.commit();
    } finally {
      yield* transaction.end();
      yield* names.lock.release();
    }
  }

  *link(cwd: Directory, from: string, to: string): Task {
    const names = this.#names, transaction = new Transaction(this.#store);
    yield* names.lock.acquire();
    try {
      const { kind, sector, links } = requireExisting(yield* names.resolve(cwd, from)).header;
      const { directory, name } = names.requireVacant(yield* names.resolve(cwd, to), "file");
      if (kind === "directory") throw refusal("EPERM", "a directory cannot have a second name");
      if (links === MAX_LINKS) throw refusal("EMLINK");

      yield* transaction.begin();
      const header = yield* this.#files.currentHeader(sector);
      this.#files.writeBack(transaction, header.with({ links: links + 1 }));
      yield* directory.change(transaction, undefined, { name, sector });
      yield* transaction.commit();
    } finally {
      yield* transaction.end();
      yield* names.lock.release();
    }
  }

  *remove(cwd: Directory, path: string, kind: FileKind = "file"): Task {
    const names = this.#names, transaction = new Transaction(this.#store);
    yield* names.lock.acquire();
    try {
      const victim = requireExisting(yield* names.resolve(cwd, path));
      requireKind(victim.header, kind);
      names.requireChangeable(victim);
      if (kind === "directory" && !(yield* names.enter(victim)).isEmpty) throw refusal("ENOTEMPTY");

      yield* transaction.begin();
      yield* victim.directory.change(transaction, victim.name, undefined);
      yield* names.unlink(transaction, victim.header);
      yield* transaction.commit();
    } finally {
      yield* transaction.end();
      yield* names.lock.release();
    }
  }

  rmdir(cwd: Directory, path: string): Task {
    return this.remove(cwd, path, "directory");
  }

  *rename(cwd: Directory, from: string, to: string): Task {
    const names = this.#names, transaction = new Transaction(this.#store);
    yield* names.lock.acquire();
    try {
      const source = requireExisting(yield* names.resolve(cwd, from));
      const target = yield* names.resolve(cwd, to);
      const { kind, sector } = source.header, replaced = target.header;
      names.requireChangeable(source);
      names.requireChangeable(target);
      if (target.endsInSlash && kind === "file") throw refusal("ENOTDIR");
      if (replaced?.sector === sector) return;
      const moved = kind === "directory" ? yield* names.enter(source) : undefined;
      if (moved && target.directory.lineage().includes(moved)) {
        throw refusal("EINVAL", "a directory cannot move beneath itself");
      }
      if (replaced) requireKind(replaced, kind);
      if (replaced && moved && !(yield* names.enter(target)).isEmpty) throw refusal("ENOTEMPTY");

      yield* transaction.begin();
      const entry = { name: target.name, sector };
      if (source.directory === target.directory) {
        yield* source.directory.change(transaction, source.name, entry);
      } else {
        yield* source.directory.change(transaction, source.name, undefined);
        yield* target.directory.change(transaction, undefined, entry);
      }
      moved?.moveTo(transaction, target.directory, target.name);
      if (replaced) yield* names.unlink(transaction, replaced);
      yield* transaction.commit();
    } finally {
      yield* transaction.end();
      yield* names.lock.release();
    }
  }

  *chmod(cwd: Directory, path: string, protection: number): Task {
    requireProtection(protection);
    const names = this.#names, files = this.#files, transaction = new Transaction(this.#store);
    yield* names.lock.acquire();
    try {
      const found = requireExisting(yield* names.resolve(cwd, path));
      const directory = found.header.kind === "directory" ? yield* names.enter(found) : undefined;

      yield* transaction.begin();
      if (directory) directory.writeBack(transaction, directory.header.with({ protection }));
      else files.writeBack(transaction, (yield* files.currentHeader(found.header.sector)).with({ protection }));
      yield* transaction.commit();
    } finally {
      yield* transaction.end();
      yield* names.lock.release();
    }
  }

  *open(cwd: Directory, path: string, needed: number): Task<OpenFile> {
    const names = this.#names;
    yield* names.lock.acquireShared();
    try {
      const { header } = requireExisting(yield* names.resolve(cwd, path));
      requireKind(header, "file");
      if (needed & WRITE) this.#store.requireWritable();
      names.requirePermission(header, needed);
      return new JournalingOpenFile(this.#store, this.#files, yield* this.#files.retain(header.sector));
    } finally {
      yield* names.lock.release();
    }
  }

  *stat(cwd: Directory, path: string): Task<FileStatus> {
    const names = this.#names;
    yield* names.lock.acquireShared();
    try {
      const { header } = requireExisting(yield* names.resolve(cwd, path));
      if (header.kind === "directory") return header.status();
      const file = yield* this.#files.retain(header.sector);
      const status = yield* file.status();
      this.#files.drop(file);
      return status;
    } finally {
      yield* names.lock.release();
    }
  }

  *readDir(cwd: Directory, path: string): Task<string[]> {
    const names = this.#names;
    yield* names.lock.acquireShared();
    try {
      const directory = yield* names.enter(requireExisting(yield* names.resolve(cwd, path)));
      names.requirePermission(directory.header, READ);
      return directory.names();
    } finally {
      yield* names.lock.release();
    }
  }

  *chdir(cwd: Directory, path: string): Task<Directory> {
    const names = this.#names;
    yield* names.lock.acquireShared();
    try {
      const directory = yield* names.enter(requireExisting(yield* names.resolve(cwd, path)));
      names.requirePermission(directory.header, EXECUTE);
      return directory;
    } finally {
      yield* names.lock.release();
    }
  }

  *pathOf(cwd: Directory): Task<string> {
    // A change reaches memory in a single step, so there is nothing to wait for. This is only a chance to be pre-empted.
    yield* this.#store.threads.step();
    if (cwd.removed) throw refusal("ENOENT");
    return "/" + cwd.lineage().map(({ name }) => name).reverse().join("/");
  }

  *space(): Task<{ total: number; free: number }> {
    const { layout, freeMap, journalLock } = this.#store;
    yield* journalLock.acquire();
    const { freeCount } = freeMap;
    yield* journalLock.release();
    return { total: layout.sectorCount * SECTOR_SIZE, free: freeCount * SECTOR_SIZE };
  }

  *audit(): Task<string[]> {
    const { cache, layout, freeMap } = this.#store;
    const leaks = [...this.#files.all].map(({ sector }) => `file ${sector} is still open`);
    const { freeCount } = yield* FreeMap.fetchFrom(cache, layout);
    if (freeCount !== freeMap.freeCount) {
      leaks.push(`${freeCount} sectors are free on disk, ${freeMap.freeCount} in memory`);
    }
    return leaks;
  }

  /** Frees the files that were removed but never closed. */
  *unmount(): Task {
    try {
      yield* this.#files.reclaimOpenOrphans();
    } catch (error) {
      throw withStack(error); // No program is left to be refused, so it reaches the host.
    }
  }
}

function requireProtection(protection: number): void {
  if ((protection & 7) !== protection) throw refusal("EINVAL", "protection is 0 to 7 (r=4, w=2, x=1)");
}
