// Disk images as files on the host.
//
// A command holds a lock for as long as it has an image open: shared to read it, exclusive to change it. There are two
// ways to change one. The tools work in memory and then `replace` the file, so a failure or a kill leaves the old image.
// A running machine uses `writeSector`, in order, and leaves the rest to the file system's journal.
import { IMAGE_MAGIC, IMAGE_MAGIC_SIZE, MAX_SECTOR_COUNT, SECTOR_SIZE } from "../../lib/fs/format/layout.ts";
import { getWord } from "../../lib/fs/format/words.ts";
import { finishTornWrite, type ImageWrite, writesForSector } from "../../lib/image/torn_writes.ts";
import { describeSize } from "../../lib/support/bytes.ts";
import { OptionError } from "../../lib/support/errors.ts";
import { HostError, hostError, onHost, unlessMissing } from "./errors.ts";
import { readUpTo } from "./files.ts";
import { lockAt, lockDeadline } from "./lock.ts";
import { writeAll } from "./outbox.ts";

const DEFAULT_IMAGE = "DISK_0";
const LARGEST_DISK = MAX_SECTOR_COUNT * SECTOR_SIZE;

/** Spread this into the options of a command that uses an image. */
export const DISK_OPTION = {
  disk: { value: "PATH", help: "the image (default: $NACHOS_DISK, else DISK_0)" },
} as const;

/** The image that a command means, given its --disk and, where it has one, its IMAGE operand. */
export function imagePath(option: string | undefined, operand?: string): string {
  if (option !== undefined && operand !== undefined) throw new OptionError("give IMAGE or --disk, not both");
  return option ?? operand ?? (Deno.env.get("NACHOS_DISK") || DEFAULT_IMAGE);
}

export class ImageFile {
  readonly path: string;
  readonly #file: Deno.FsFile;
  #written = false;
  #closed = false;
  /** What `read` mended in memory. It reaches the file before any other write does. */
  #owed: readonly ImageWrite[] = [];

  private constructor(path: string, file: Deno.FsFile) {
    this.path = path;
    this.#file = file;
  }

  /** Opens and locks an image. Waits up to two seconds for another command. */
  static async open(path: string, access: "read" | "write"): Promise<ImageFile> {
    const image = await ImageFile.openIfPresent(path, access);
    if (image !== undefined) return image;
    const orElse = path === DEFAULT_IMAGE ? "name another with --disk" : "check the path";
    throw new HostError(path, `no such image; make one with nachos mkfs, or ${orElse}`);
  }

  static async openIfPresent(path: string, access: "read" | "write"): Promise<ImageFile | undefined> {
    const write = access === "write";
    try {
      for (const deadline = lockDeadline();;) {
        const info = unlessMissing(() => Deno.statSync(path));
        if (info === undefined) return undefined;
        // Opening a named pipe would wait for ever.
        if (!info.isFile) {
          throw new HostError(path, `is a ${info.isDirectory ? "directory" : "device or pipe"}; name an image file`);
        }
        const file = Deno.openSync(path, { read: true, write });
        if (await lockAt(path, file, write, deadline)) return new ImageFile(path, file);
      }
    } catch (error) {
      throw hostError(path, write ? "open for writing" : "open", error);
    }
  }

  /** As `readRaw`, with any write that a kill left unfinished brought to its end in memory. */
  read(): Uint8Array {
    const image = this.readRaw();
    this.#owed = finishTornWrite(image);
    return image;
  }

  /** The whole file, whatever it holds, unless it is too large to be an image. */
  readRaw(): Uint8Array {
    const size = onHost(this.path, "read", () => this.#file.statSync().size);
    if (size > IMAGE_MAGIC_SIZE + LARGEST_DISK) {
      throw new HostError(this.path, `is not a Nachos image: the largest holds ${describeSize(LARGEST_DISK)}`);
    }
    return this.#readStart(size);
  }

  /** Whether to overwrite the file would lose something other than a Nachos image. */
  holdsOtherData(): boolean {
    const start = this.#readStart(IMAGE_MAGIC_SIZE);
    return start.length > 0 && getWord(start, 0) !== IMAGE_MAGIC;
  }

  /** Writes in place, whole or not at all, the one sector that has changed in the image that `read` gave. */
  writeSector(image: Uint8Array, sector: number): void {
    const writes = [...this.#owed, ...writesForSector(image, sector)];
    this.#owed = [];
    this.#written = true;
    onHost(this.path, "write", () => {
      for (const { offset, bytes } of writes) {
        this.#file.seekSync(offset, Deno.SeekMode.Start);
        writeAll(this.#file, bytes);
      }
    });
  }

  /** Puts a new file in this one's place, all at once. After that, only `close` makes sense. */
  async replace(bytes: Uint8Array): Promise<void> {
    const { replaceFile } = await import("./replace.ts");
    await replaceFile(this.path, bytes, this.#file.statSync(), () => this.close());
  }

  /** Syncs what `writeSector` wrote, and unlocks. */
  close(): void {
    if (this.#closed) return;
    this.#closed = true;
    try {
      if (this.#written) onHost(this.path, "write", () => this.#file.syncSync());
    } finally {
      this.#file.close();
    }
  }

  #readStart(length: number): Uint8Array {
    return onHost(this.path, "read", () => {
      this.#file.seekSync(0, Deno.SeekMode.Start);
      return readUpTo(this.#file, new Uint8Array(length));
    });
  }
}

/** Opens an image for the time of one action. */
export async function withImage<Result>(
  path: string,
  access: "read" | "write",
  action: (image: ImageFile) => Result | Promise<Result>,
): Promise<Result> {
  const image = await ImageFile.open(path, access);
  try {
    return await action(image);
  } finally {
    image.close();
  }
}

export function readImage(path: string): Promise<Uint8Array> {
  return withImage(path, "read", (image) => image.read());
}

/**
 * Writes a new image. `overwrite` says which file at `path` may be lost: none (then it gives false if there is one),
 * a Nachos image (any other is an error that points to --force), or any.
 */
export async function createImage(
  path: string,
  bytes: Uint8Array,
  overwrite: "nothing" | "image" | "anything",
): Promise<boolean> {
  const { replaceFile } = await import("./replace.ts");
  while (true) {
    const old = await ImageFile.openIfPresent(path, "write");
    if (old === undefined) {
      if (await replaceFile(path, bytes, undefined)) return true;
      continue; // Another command made the image first.
    }
    try {
      if (overwrite === "nothing") return false;
      if (overwrite === "image" && old.holdsOtherData()) {
        throw new HostError(
          path,
          "exists and is not a Nachos image; choose another name, or overwrite it with mkfs --force",
        );
      }
      await old.replace(bytes);
      return true;
    } finally {
      old.close();
    }
  }
}
