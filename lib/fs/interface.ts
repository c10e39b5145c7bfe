// The part that turns a disk into files: all that the kernel asks of a file system.
import type { Task } from "../threads/task.ts";

/**
 * A mounted file system. Many threads call it at once, and each call must seem to happen at one instant. To refuse,
 * it throws a `SystemError`, having changed nothing.
 *
 * A `Directory` is whatever the file system likes: the kernel keeps one for each process, as the place where relative
 * paths start, and hands it back as `cwd`. It is copied freely, and never given back.
 */
export interface FileSystem<Directory = unknown> {
  /** Where the first process starts. */
  readonly root: Directory;
  /** Makes an empty file. `protection` is from 0 to 7: r is 4, w is 2, x is 1. */
  create(cwd: Directory, path: string, protection: number): Task;
  /** `needed` holds the protection bits that the file must have. They are not looked at again. */
  open(cwd: Directory, path: string, needed: number): Task<OpenFile>;
  /** Takes a name from a file. Whoever has the file open goes on using it. */
  remove(cwd: Directory, path: string): Task;
  /** Makes a directory with protection 7. */
  mkdir(cwd: Directory, path: string): Task;
  /** Removes an empty directory. */
  rmdir(cwd: Directory, path: string): Task;
  /** A file replaces a file, and a directory an empty directory. */
  rename(cwd: Directory, from: string, to: string): Task;
  /** Gives a file a second name. */
  link(cwd: Directory, from: string, to: string): Task;
  /** Sets the protection. */
  chmod(cwd: Directory, path: string, protection: number): Task;
  /** Tells of a file or directory. */
  stat(cwd: Directory, path: string): Task<FileStatus>;
  /** The names, sorted, and without "." and "..". */
  readDir(cwd: Directory, path: string): Task<string[]>;
  /** The directory at a path, which must have x. */
  chdir(cwd: Directory, path: string): Task<Directory>;
  /** The absolute path; ENOENT if the directory has been removed. */
  pathOf(cwd: Directory): Task<string>;
  /** In bytes. */
  space(): Task<{ total: number; free: number }>;
  /** What has leaked, in words. It is asked before `unmount`, when every file has been closed. */
  audit?(): Task<string[]>;
  /** The last call, unless the power is cut. */
  unmount(): Task;
}

/** One opening of a file. The kernel keeps the position, and checks the open mode. */
export interface OpenFile {
  /** Fewer bytes than `length` at the end of the file, and none past it. */
  read(position: number, length: number): Task<Uint8Array>;
  /** Writes what fits and gives the count; ENOSPC if nothing does. A gap before `position` is filled with zeros. */
  write(position: number, bytes: Uint8Array): Task<number>;
  /** Finds the end and writes there, as one step. Gives the count, and the new end. */
  append(bytes: Uint8Array): Task<{ count: number; end: number }>;
  /** Cuts the file, or lengthens it with zeros. */
  truncate(size: number): Task;
  /** Tells of the file. */
  stat(): Task<FileStatus>;
  /** The last call on this opening. No other is under way. */
  close(): Task;
}

/** What `stat` tells of a file or directory. */
export interface FileStatus {
  /** Which of the two it is. */
  readonly kind: "file" | "directory";
  /** Tells it from every other, but hard links share it. The standard file system gives the sector of its header. */
  readonly number: number;
  /** In bytes. A directory's is that of the sectors that hold its entries. */
  readonly size: number;
  /** How many names it has. */
  readonly links: number;
  /** From 0 to 7: r is 4, w is 2, x is 1. */
  readonly protection: number;
}
