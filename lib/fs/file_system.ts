// The file system. It knows a block device and locks, and nothing else: the kernel runs it over the simulated disk,
// and the host's tools run the same code over memory. From the bottom up: sector_cache, journal and free_map, gathered
// in a store; transaction; sector_tree and file_header; inode_table and open_file; directory, namespace, name_changes.
//
// - Every operation is atomic. It takes its locks in the order namespace, file, journal, and takes effect at one
//   instant while it holds them. A refused one throws SystemError and has changed nothing.
// - Every operation is durable. Nothing is written later, and memory changes only after the disk has.
// - Every change to metadata is one transaction, so a power cut leaves it done or not done. Data goes straight to its
//   sectors before the transaction that makes it part of a file.
// - Taking something away never needs a free sector.
// - Nothing read from the disk is trusted. Damage gives EIO, and bounded work.

import { SystemError } from "../support/errno.ts";
import { hold, holdShared } from "./hold.ts";
import type { Task } from "../threads/task.ts";
import type { Threads } from "../threads/threads.ts";
import type { BlockDevice } from "./block_device.ts";
import type { Directory } from "./directory.ts";
import type { FileStatus } from "./file_header.ts";
import { EXECUTE, READ, WRITE } from "./format/header.ts";
import { SECTOR_SIZE } from "./format/layout.ts";
import { FreeMap } from "./free_map.ts";
import type { Inode, InodeTable } from "./inode_table.ts";
import { type MountOptions, recoverDevice } from "./mount.ts";
import { NameChanges } from "./name_changes.ts";
import { Namespace } from "./namespace.ts";
import { OpenFile, readContents, statusOf } from "./open_file.ts";
import type { Store } from "./store.ts";

/** Where relative paths start. It follows its directory through renames, and holds nothing that needs giving back. */
export type WorkingDirectory = Directory;

export class FileSystem {
  readonly root: WorkingDirectory;
  readonly #store: Store;
  readonly #inodes: InodeTable;
  readonly #names: Namespace;
  readonly #changes: NameChanges;

  /** Throws ImageError if the device holds no file system that can be read. */
  static *mount(device: BlockDevice, threads: Threads, options: MountOptions = {}): Task<FileSystem> {
    const { store, inodes, root } = yield* recoverDevice(device, threads, options);
    return new FileSystem(store, inodes, new Namespace(store, inodes, root, !options.ignoreProtection));
  }

  private constructor(store: Store, inodes: InodeTable, names: Namespace) {
    this.root = names.root;
    this.#store = store;
    this.#inodes = inodes;
    this.#names = names;
    this.#changes = new NameChanges(store, inodes, names);
  }

  /** Frees the files that were removed but never closed. No operation may be under way, or follow. */
  *unmount(): Task {
    yield* this.#inodes.reclaimOpen();
  }

  /** Makes a file, with all of `contents` or not at all. Other changes wait while those are written. */
  create(cwd: WorkingDirectory, path: string, protection: number, contents: Uint8Array = new Uint8Array(0)): Task {
    return hold(this.#names.lock, this.#changes.create(cwd, path, protection, contents));
  }

  mkdir(cwd: WorkingDirectory, path: string): Task {
    return hold(this.#names.lock, this.#changes.mkdir(cwd, path));
  }

  remove(cwd: WorkingDirectory, path: string): Task {
    return hold(this.#names.lock, this.#changes.remove(cwd, path, "file"));
  }

  rmdir(cwd: WorkingDirectory, path: string): Task {
    return hold(this.#names.lock, this.#changes.remove(cwd, path, "directory"));
  }

  /** A file replaces a file, and a directory an empty directory. */
  rename(cwd: WorkingDirectory, from: string, to: string): Task {
    return hold(this.#names.lock, this.#changes.rename(cwd, from, to));
  }

  link(cwd: WorkingDirectory, from: string, to: string): Task {
    return hold(this.#names.lock, this.#changes.link(cwd, from, to));
  }

  chmod(cwd: WorkingDirectory, path: string, protection: number): Task {
    return hold(this.#names.lock, this.#changes.chmod(cwd, path, protection));
  }

  /** `needed` holds the protection bits that the file must have. They are not looked at again. */
  open(cwd: WorkingDirectory, path: string, needed: number): Task<OpenFile> {
    return holdShared(this.#names.lock, this.#open(cwd, path, needed));
  }

  /** All of a file that has the x bit; EFBIG if that is more than `maxBytes`. */
  readProgram(cwd: WorkingDirectory, path: string, maxBytes: number): Task<Uint8Array> {
    return holdShared(this.#names.lock, this.#readProgram(cwd, path, maxBytes));
  }

  stat(cwd: WorkingDirectory, path: string): Task<FileStatus> {
    return holdShared(this.#names.lock, this.#stat(cwd, path));
  }

  /** Sorted, and without "." and "..". */
  *readDir(cwd: WorkingDirectory, path: string): Task<string[]> {
    return yield* holdShared(this.#names.lock, this.#inDirectory(cwd, path, READ, (directory) => directory.names()));
  }

  chdir(cwd: WorkingDirectory, path: string): Task<WorkingDirectory> {
    return holdShared(this.#names.lock, this.#inDirectory(cwd, path, EXECUTE, (directory) => directory));
  }

  /** The absolute path; ENOENT if the directory has been removed. */
  *pathOf(cwd: WorkingDirectory): Task<string> {
    // A change reaches memory in a single step, so there is nothing to wait for. This is only a chance to be pre-empted.
    yield* this.#store.threads.step();
    if (cwd.removed) throw new SystemError("ENOENT");
    return "/" + cwd.lineage().map(({ name }) => name).reverse().join("/");
  }

  /** In bytes. */
  space(): Task<{ total: number; free: number }> {
    const { layout, freeMap } = this.#store;
    return this.#store.betweenTransactions(() => ({
      total: layout.sectorCount * SECTOR_SIZE,
      free: freeMap.freeCount * SECTOR_SIZE,
    }));
  }

  /** What has leaked, in words. Call it when every file should be closed and nothing is under way. */
  *audit(): Task<string[]> {
    const { cache, layout, freeMap } = this.#store;
    const leaks = [...this.#inodes.inUse].map(({ sector }) => `file ${sector} is still open`);
    const { freeCount } = yield* FreeMap.fetchFrom(cache, layout);
    if (freeCount !== freeMap.freeCount) {
      leaks.push(`${freeCount} sectors are free on disk, ${freeMap.freeCount} in memory`);
    }
    return leaks;
  }

  *#acquire(cwd: WorkingDirectory, path: string, needed: number): Task<Inode> {
    const { header } = yield* this.#names.find(cwd, path);
    if (header.kind === "directory") throw new SystemError("EISDIR");
    if (needed & WRITE) this.#store.requireWritable();
    this.#names.require(header, needed);
    return yield* this.#inodes.acquire(header.sector);
  }

  *#open(cwd: WorkingDirectory, path: string, needed: number): Task<OpenFile> {
    return new OpenFile(this.#store, this.#inodes, yield* this.#acquire(cwd, path, needed));
  }

  *#readProgram(cwd: WorkingDirectory, path: string, maxBytes: number): Task<Uint8Array> {
    const inode = yield* this.#acquire(cwd, path, EXECUTE);
    yield* inode.lock.acquireShared();
    try {
      if (inode.header.size > maxBytes) throw new SystemError("EFBIG");
      return yield* readContents(this.#store, inode, 0, maxBytes);
    } finally {
      yield* inode.lock.release();
      this.#inodes.drop(inode);
    }
  }

  *#stat(cwd: WorkingDirectory, path: string): Task<FileStatus> {
    const { header } = yield* this.#names.find(cwd, path);
    if (header.kind === "directory") return header.status();
    const inode = yield* this.#inodes.acquire(header.sector);
    const status = yield* statusOf(inode);
    this.#inodes.drop(inode);
    return status;
  }

  *#inDirectory<T>(cwd: WorkingDirectory, path: string, needed: number, use: (directory: Directory) => T): Task<T> {
    const directory = yield* this.#names.enter(yield* this.#names.resolve(cwd, path));
    this.#names.require(directory.header, needed);
    return use(directory);
  }
}
