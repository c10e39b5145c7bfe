// The library's face of lib/image. The host's commands use the same FileTree underneath.

import type { FileStatus } from "../fs/interface.ts";
import { convertClassic } from "../image/classic/convert.ts";
import { type Difference, diffSnapshots, snapshotOf } from "../image/diff.ts";
import { describeDisk, type DiskDescription } from "../image/dump/mod.ts";
import { type DirEntry, FileTree } from "../image/file_tree.ts";
import { type FormatOptions, formatTree } from "../image/format.ts";
import { checkImage, type FileChange, type Problem, repairImage } from "../image/fsck/mod.ts";
import { examine, hasOwnSuperblock } from "../image/identify.ts";
import { openImage } from "../image/open.ts";
import { finishTornWrite } from "../image/torn_writes.ts";
import { SystemError } from "../support/errno.ts";
import { OptionError } from "../support/errors.ts";
import { decodeText, encodeText } from "../support/text.ts";
import { installSystem } from "../userland/system.ts";

/** Lends a disk's own bytes to a machine, which may change them. The disk's files are out of reach meanwhile. */
export let lendImage: (disk: Disk) => { image: Uint8Array; giveBack(): void };

/** The same, but `image` may be a clone's too. `own` gives the bytes that may be changed. Neither may be kept. */
export let lendSharedImage: (disk: Disk) => { image: Uint8Array; own(): Uint8Array; giveBack(): void };

/** Takes the bytes whatever they hold, for a file system that is supplied as a part. */
export let diskOfAnyLayout: (image: Uint8Array) => Disk;

export function withLiveImage<Result>(disk: Disk, use: (image: Uint8Array) => Result): Result {
  const { image, giveBack } = lendImage(disk);
  try {
    return use(image);
  } finally {
    giveBack();
  }
}

/**
 * A disk image in memory, in Nachos's own layout or in the classic one of the C++ Nachos.
 *
 * Paths start at the root, with or without a leading slash, and protection is ignored. A method that fails has changed
 * nothing. It throws a `SystemError` whose `code` is the UNIX errno's name, or an `ImageError` if the image is unfit.
 *
 * ```ts
 * import { assertEquals } from "@std/assert";
 *
 * const disk = Disk.format({ size: "1M" });
 * disk.mkdir("/home/ada", { recursive: true });
 * disk.writeTextFile("/home/ada/notes", "hello\n");
 *
 * const copy = Disk.fromBytes(disk.bytes());
 * assertEquals(copy.readTextFile("/home/ada/notes"), "hello\n");
 * assertEquals(copy.check(), []);
 * ```
 */
export class Disk {
  #image: Uint8Array;
  /** Mounted on first use, so that a damaged image can still be checked. */
  #mounted: FileTree | undefined;
  #lent = false;
  /** A disk and its clone have the same bytes until one of them is opened or written. */
  #isShared = false;
  /** Whether its bytes may change behind its back, so that no clone can share them. */
  #isExposed = false;

  static {
    diskOfAnyLayout = (image) => new Disk(image);
    lendSharedImage = (disk) => {
      disk.#refuseIfLent();
      disk.#mounted = undefined;
      disk.#lent = true;
      return { image: disk.#image, own: () => disk.#ownImage(), giveBack: () => disk.#lent = false };
    };
    lendImage = (disk) => {
      const { own, giveBack } = lendSharedImage(disk);
      disk.#isExposed = true;
      return { image: own(), giveBack };
    };
  }

  private constructor(image: Uint8Array) {
    this.#image = image;
  }

  /** Makes a new disk, as `nachos mkfs` does. The same options always give the same bytes. */
  static format(options: FormatOptions = {}): Disk {
    const { volume } = formatTree(options);
    if (options.system) installSystem(volume);
    return new Disk(volume.image);
  }

  /**
   * Takes a copy of an image file's bytes. Throws an `ImageError` if they hold no file system that Nachos knows. One
   * that is damaged is accepted, so that it can be checked and repaired. With `force`, so is one whose magic number or
   * version is damaged; it is fit only for `repair({ force: true })`.
   */
  static fromBytes(image: Uint8Array, options: { force?: boolean } = {}): Disk {
    const copy = new Uint8Array(requireBytes(image, "an image"));
    finishTornWrite(copy);
    if (!(options.force && hasOwnSuperblock(copy))) examine(copy);
    return new Disk(copy);
  }

  /** A copy of the image, to write to a file that the command line can use. */
  bytes(): Uint8Array<ArrayBuffer> {
    return new Uint8Array(this.#image);
  }

  /** An independent copy. This is the cheap way to give each test a prepared disk. */
  clone(): Disk {
    if (this.#lent || this.#isExposed) return new Disk(this.bytes());
    const clone = new Disk(this.#image);
    this.#mounted = undefined;
    this.#isShared = clone.#isShared = true;
    return clone;
  }

  /** A file's contents. */
  readFile(path: string): Uint8Array {
    return this.#tree.readFile(path);
  }

  /** A file's contents as UTF-8. */
  readTextFile(path: string): string {
    return decodeText(this.readFile(path));
  }

  /**
   * Makes a file, in place of any that has the name; other links keep the old data. As with `nachos put`, a NOFF
   * program gets protection 7 and any other file 6, unless `mode` gives one.
   */
  writeFile(path: string, data: Uint8Array, options: { mode?: number } = {}): void {
    this.#tree.writeFile(path, requireBytes(data, "a file's contents (writeTextFile takes text)"), options.mode);
  }

  /** As {@linkcode Disk.writeFile}, with the text in UTF-8. */
  writeTextFile(path: string, text: string, options: { mode?: number } = {}): void {
    if (typeof text !== "string") throw new OptionError("expected a string for a file's text (writeFile takes bytes)");
    this.writeFile(path, encodeText(text), options);
  }

  /**
   * What a directory holds, sorted by name, without `.` and `..`. With `recursive`, each directory is followed by what
   * it holds.
   *
   * ```ts
   * import { assertEquals } from "@std/assert";
   *
   * const disk = Disk.format();
   * disk.mkdir("/a/b", { recursive: true });
   * disk.writeTextFile("/c", "");
   * assertEquals(disk.readDir("/").map((entry) => entry.name), ["a", "c"]);
   * assertEquals(disk.readDir("/", { recursive: true }).map((entry) => entry.path), ["/a", "/a/b", "/c"]);
   * ```
   */
  readDir(path: string, options: { recursive?: boolean } = {}): DirEntry[] {
    return options.recursive ? [...this.#tree.walk(path)] : this.#tree.list(path);
  }

  /** Describes a file or directory. */
  stat(path: string): FileStatus {
    return this.#tree.stat(path);
  }

  /** Whether the path names a file or directory. */
  exists(path: string): boolean {
    return this.#tree.exists(path);
  }

  /** Makes a directory. With `recursive`, those above it too, and it is no error that it exists. */
  mkdir(path: string, options: { recursive?: boolean } = {}): void {
    this.#tree.mkdir(path, options.recursive);
  }

  /** Removes a file or an empty directory. With `recursive`, also a directory and all that it holds. */
  remove(path: string, options: { recursive?: boolean } = {}): void {
    this.#tree.remove(path, options.recursive);
  }

  /** Moves a file or directory. A file at the new path is replaced. */
  rename(from: string, to: string): void {
    this.#tree.rename(from, to);
  }

  /** Gives a file another name. */
  link(existing: string, path: string): void {
    this.#tree.link(existing, path);
  }

  /** Sets the protection: from 0 to 7, where r is 4, w is 2 and x is 1. */
  chmod(path: string, mode: number): void {
    this.#tree.chmod(path, mode);
  }

  /** The disk's size and its free space in bytes, as `nachos df` shows them. */
  space(): { total: number; free: number } {
    return this.#tree.volume.space();
  }

  /** Adds the shell and the utilities to `/bin`, or brings them up to date, as `nachos system` does. */
  installSystem(): void {
    installSystem(this.#tree.volume);
  }

  /** The structures on the disk, as `nachos dump --json` prints them. With `raw`, the journal is not replayed. */
  dump(options: { raw?: boolean } = {}): DiskDescription {
    return describeDisk(this.#image, options);
  }

  /** What `nachos fsck` finds wrong: nothing, if the disk is clean. */
  check(): Problem[] {
    return checkImage(this.#image);
  }

  /**
   * Mends the disk as `nachos fsck --repair` does, and gives the problems that it had. What looks like a damaged classic
   * image may be somebody's own layout, so that takes `force`, as does a damaged magic number or version. `onChange`
   * is told of every file that the repair changed, made or removed.
   *
   * ```ts
   * import { assertEquals } from "@std/assert";
   *
   * const image = Disk.format().bytes();
   * image[4 + 128 + 100] = 0xff; // Marks some free sectors as used.
   * const disk = Disk.fromBytes(image);
   * assertEquals(disk.repair().length, 1);
   * assertEquals(disk.check(), []);
   * ```
   */
  repair(options: { force?: boolean; onChange?: (change: FileChange) => void } = {}): Problem[] {
    this.#refuseIfLent();
    const { image, problems, changes } = repairImage(this.#ownImage(), options.force);
    this.#image = image;
    this.#mounted = undefined;
    for (const change of changes) options.onChange?.(change);
    return problems;
  }

  /**
   * How another disk's files differ from this one's, sorted by path. Sizes of disks and places on them do not count.
   *
   * ```ts
   * import { assertEquals } from "@std/assert";
   *
   * const before = Disk.format();
   * const after = before.clone();
   * after.writeTextFile("/log", "done\n");
   * assertEquals(before.diff(after), [{ path: "/log", change: "added" }]);
   * ```
   */
  diff(other: Disk): Difference[] {
    return diffSnapshots(snapshotOf(this.#tree), snapshotOf(other.#tree));
  }

  /** A new disk in Nachos's own layout, with this one's files. Slashes in classic names become directories. */
  convert(): Disk {
    return this.#tree.format === "native" ? this.clone() : new Disk(convertClassic(this.#image).volume.image);
  }

  get #tree(): FileTree {
    this.#refuseIfLent();
    return this.#mounted ??= new FileTree(openImage(this.#ownImage()));
  }

  #ownImage(): Uint8Array {
    if (this.#isShared) this.#image = this.bytes();
    this.#isShared = false;
    return this.#image;
  }

  #refuseIfLent(): void {
    if (this.#lent) throw new SystemError("EBUSY", "a machine is running on this disk; work on a clone() of it");
  }
}

/** Untyped callers would otherwise get an empty file for a string, without a word. */
function requireBytes(value: Uint8Array, meaning: string): Uint8Array {
  if (value instanceof Uint8Array) return value;
  throw new OptionError(`expected a Uint8Array for ${meaning}`);
}
