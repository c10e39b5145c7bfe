import type { Directory } from "../fs/directory.ts";
import { JournalingFileSystem } from "../fs/file_system.ts";
import { READ } from "../fs/format/header.ts";
import {
  DEFAULT_SECTOR_COUNT,
  IMAGE_MAGIC,
  IMAGE_MAGIC_SIZE,
  layoutOf,
  MAX_SECTOR_COUNT,
  MIN_SECTOR_COUNT,
  SECTOR_SIZE,
} from "../fs/format/layout.ts";
import { getWord, setWord } from "../fs/format/words.ts";
import { ImageError } from "../fs/image_error.ts";
import type { FileStatus, FileSystem } from "../fs/interface.ts";
import { formatDevice } from "../fs/mount.ts";
import { SystemError, withStack } from "../support/errno.ts";
import { OptionError } from "../support/errors.ts";
import type { Task } from "../threads/task.ts";
import { MemoryDevice } from "./volume_device.ts";
import { LONE_THREAD, PIECES_FOR_MEMORY, runStraightThrough } from "./volume_shortcuts.ts";

export interface ListedFile extends FileStatus {
  readonly name: string;
  /** Given where joining the directory's path and the name would not do: a classic name may hold slashes. */
  readonly path?: string;
}

/**
 * An image in memory, as the host sees it: the kernel's own file system, run straight through. Paths start at the root,
 * and protection is ignored. An operation that fails throws SystemError and leaves every byte as it was.
 */
export class Volume {
  /** The live bytes, magic number first. Nothing else may change them while the volume is in use. */
  readonly image: Uint8Array;
  readonly #device: MemoryDevice;
  #fileSystem: JournalingFileSystem;
  #depth = 0;

  static format(sectorCount: number = DEFAULT_SECTOR_COUNT): Volume {
    if (!Number.isInteger(sectorCount) || sectorCount < MIN_SECTOR_COUNT || sectorCount > MAX_SECTOR_COUNT) {
      throw new OptionError(`a disk has from ${MIN_SECTOR_COUNT} to ${MAX_SECTOR_COUNT} sectors, not ${sectorCount}`);
    }
    const image = new Uint8Array(IMAGE_MAGIC_SIZE + sectorCount * SECTOR_SIZE);
    setWord(image, 0, IMAGE_MAGIC);
    runStraightThrough(formatDevice(new MemoryDevice(image.subarray(IMAGE_MAGIC_SIZE))));
    return new Volume(image, layoutOf(sectorCount).dataStart);
  }

  /** Takes the array over, and recovers from a power cut in it. Throws ImageError. */
  static open(image: Uint8Array): Volume {
    if (getWord(image, 0) !== IMAGE_MAGIC) throw new ImageError("not-an-image", "is not a Nachos disk image");
    return new Volume(image.byteOffset % 4 === 0 ? image : new Uint8Array(image));
  }

  private constructor(image: Uint8Array, blankFrom?: number) {
    this.image = image;
    this.#device = new MemoryDevice(image.subarray(IMAGE_MAGIC_SIZE), blankFrom);
    this.#fileSystem = this.#mount();
    this.#device.forget();
  }

  /** If `change` throws, all that it did is undone. */
  atomically<T>(change: () => T): T {
    const mark = this.#device.mark;
    this.#depth++;
    try {
      return change();
    } catch (error) {
      if (this.#device.mark > mark) {
        this.#device.undo(mark);
        this.#fileSystem = this.#mount();
      }
      throw withStack(error);
    } finally {
      if (--this.#depth === 0) this.#device.forget();
    }
  }

  readFile(path: string): Uint8Array {
    return this.#run((fileSystem) => readFile(fileSystem, path));
  }

  /** Makes a new file, in place of any that has the name. Other links keep the old data. */
  writeFile(path: string, bytes: Uint8Array, protection: number): void {
    const create = () => this.#run((fileSystem, root) => fileSystem.create(root, path, protection, bytes));
    try {
      create();
    } catch (error) {
      if (!hasCode(error, "EEXIST")) throw error;
      // The old file goes first, so that the disk need not hold both.
      this.atomically(() => {
        this.remove(path);
        create();
      });
    }
  }

  stat(path: string): FileStatus {
    return this.#run((fileSystem, root) => fileSystem.stat(root, path));
  }

  exists(path: string): boolean {
    try {
      this.stat(path);
      return true;
    } catch (error) {
      if (hasCode(error, "ENOENT") || hasCode(error, "ENOTDIR")) return false;
      throw error;
    }
  }

  /** The names, sorted. */
  readDir(path: string): string[] {
    return this.#run((fileSystem, root) => fileSystem.readDir(root, path));
  }

  list(path: string): ListedFile[] {
    return this.#run((fileSystem) => list(fileSystem, path));
  }

  mkdir(path: string): void {
    this.#run((fileSystem, root) => fileSystem.mkdir(root, path));
  }

  remove(path: string): void {
    this.#run((fileSystem, root) => fileSystem.remove(root, path));
  }

  rmdir(path: string): void {
    this.#run((fileSystem, root) => fileSystem.rmdir(root, path));
  }

  rename(from: string, to: string): void {
    this.#run((fileSystem, root) => fileSystem.rename(root, from, to));
  }

  link(from: string, to: string): void {
    this.#run((fileSystem, root) => fileSystem.link(root, from, to));
  }

  chmod(path: string, protection: number): void {
    this.#run((fileSystem, root) => fileSystem.chmod(root, path, protection));
  }

  /** In bytes. */
  space(): { total: number; free: number } {
    return this.#run((fileSystem) => fileSystem.space());
  }

  #mount(): JournalingFileSystem {
    const options = { ignoreProtection: true, pieces: PIECES_FOR_MEMORY };
    return runStraightThrough(JournalingFileSystem.mount(this.#device, LONE_THREAD, options));
  }

  #run<T>(operation: (fileSystem: JournalingFileSystem, root: Directory) => Task<T>): T {
    return this.atomically(() => runStraightThrough(operation(this.#fileSystem, this.#fileSystem.root)));
  }
}

function* readFile(fileSystem: FileSystem, path: string): Task<Uint8Array> {
  const file = yield* fileSystem.open(fileSystem.root, path, READ);
  try {
    return yield* file.read(0, Number.MAX_SAFE_INTEGER);
  } finally {
    yield* file.close();
  }
}

function* list(fileSystem: FileSystem, path: string): Task<ListedFile[]> {
  const directory = yield* fileSystem.chdir(fileSystem.root, path);
  const listing = [];
  for (const name of yield* fileSystem.readDir(directory, ".")) {
    listing.push({ name, ...yield* fileSystem.stat(directory, name) });
  }
  return listing;
}

function hasCode(error: unknown, code: SystemError["code"]): boolean {
  return error instanceof SystemError && error.code === code;
}
