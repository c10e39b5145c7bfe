import { isNoff } from "../../exe/noff.ts";
import { compareNames, isValidName } from "../../fs/format/entries.ts";
import { EXECUTE, READ, WRITE } from "../../fs/format/header.ts";
import { IMAGE_MAGIC_SIZE, SECTOR_SIZE } from "../../fs/format/layout.ts";
import type { FileStatus } from "../../fs/interface.ts";
import { describeSize } from "../../support/bytes.ts";
import { type Errno, SystemError } from "../../support/errno.ts";
import { encodeText } from "../../support/text.ts";
import type { AnyVolume } from "../open.ts";
import type { ListedFile } from "../volume.ts";
import {
  CLASSIC_FILE_BYTES,
  CLASSIC_NAME_BYTES,
  CLASSIC_SECTOR_COUNT,
  DIRECTORY_HEADER_SECTOR,
  DIRECTORY_SLOTS,
  emptyClassicImage,
  fetchEntries,
  fetchHeader,
  storeEntry,
} from "./layout.ts";
import { findByName, pathComponents } from "./names.ts";
import { eraseFile, storeFile } from "./store.ts";
import { type ClassicFile, readClassicFile, surveyClassic, usedSectors } from "./survey.ts";

/** The layout stores no protection, so it follows from the contents. */
export function impliedProtection(bytes: Uint8Array): number {
  return READ | WRITE | (isNoff(bytes) ? EXECUTE : 0);
}

/** A sound classic image in memory. It has the methods of Volume, and refuses what the layout cannot hold. */
export class ClassicVolume implements AnyVolume {
  readonly image: Uint8Array;
  readonly #sectors: Uint8Array;

  static format(): ClassicVolume {
    return new ClassicVolume(emptyClassicImage());
  }

  constructor(image: Uint8Array) {
    this.image = image;
    this.#sectors = image.subarray(IMAGE_MAGIC_SIZE);
  }

  atomically<T>(change: () => T): T {
    const before = new Uint8Array(this.image);
    try {
      return change();
    } catch (error) {
      this.image.set(before);
      throw error;
    }
  }

  readFile(path: string): Uint8Array {
    return readClassicFile(this.#sectors, this.#file(path));
  }

  writeFile(path: string, bytes: Uint8Array, protection: number): void {
    const old = this.#find(path);
    const rawName = old?.entry.rawName ?? newName(path);
    const slot = (old?.entry ?? fetchEntries(this.#sectors).find(({ inUse }) => !inUse))?.slot;
    if (slot === undefined) throw cannotHold("ENOSPC", `at most ${DIRECTORY_SLOTS} files`);
    if (bytes.length > CLASSIC_FILE_BYTES) {
      throw cannotHold("EFBIG", `at most ${describeSize(CLASSIC_FILE_BYTES)} a file`);
    }
    if (protection !== impliedProtection(bytes)) throw cannotHold("EPERM", "no protection");
    if (old !== undefined) eraseFile(this.#sectors, old);
    storeFile(this.#sectors, slot, rawName, bytes);
  }

  stat(path: string): FileStatus {
    if (!isRoot(path)) return this.#status(this.#file(path));
    const { size } = fetchHeader(this.#sectors, DIRECTORY_HEADER_SECTOR);
    return { kind: "directory", number: DIRECTORY_HEADER_SECTOR, size, links: 1, protection: READ | WRITE | EXECUTE };
  }

  exists(path: string): boolean {
    return isRoot(path) || this.#find(path) !== undefined;
  }

  readDir(path: string): string[] {
    return this.list(path).map(({ name }) => name);
  }

  list(path: string): ListedFile[] {
    if (this.stat(path).kind === "file") throw new SystemError("ENOTDIR");
    const files = this.#files();
    const listing = files.map((file) => {
      const absolute = `/${file.name}`;
      const path = !file.name.includes("/") && findByName(files, absolute) === file ? absolute : file.name;
      return { name: file.name, path, ...this.#status(file) };
    });
    return listing.sort((a, b) => compareNames(a.name, b.name));
  }

  mkdir(path: string): void {
    throw this.exists(path) ? new SystemError("EEXIST") : cannotHold("EPERM", "no directories");
  }

  remove(path: string): void {
    eraseFile(this.#sectors, this.#file(path));
  }

  rmdir(path: string): void {
    throw new SystemError(this.stat(path).kind === "file" ? "ENOTDIR" : "EBUSY");
  }

  rename(from: string, to: string): void {
    const { entry } = this.#file(from);
    const old = this.#find(to);
    if (old?.entry.slot === entry.slot) return;
    const rawName = old?.entry.rawName ?? newName(to);
    if (old !== undefined) eraseFile(this.#sectors, old);
    storeEntry(this.#sectors, { ...entry, rawName });
  }

  link(from: string, _to: string): void {
    this.#file(from);
    throw cannotHold("EPERM", "no links");
  }

  chmod(path: string, protection: number): void {
    if (this.stat(path).protection !== protection) throw cannotHold("EPERM", "no protection");
  }

  space(): { total: number; free: number } {
    const used = usedSectors(this.#files());
    return { total: CLASSIC_SECTOR_COUNT * SECTOR_SIZE, free: (CLASSIC_SECTOR_COUNT - used) * SECTOR_SIZE };
  }

  #files(): readonly ClassicFile[] {
    return surveyClassic(this.#sectors).files;
  }

  #find(path: string): ClassicFile | undefined {
    return findByName(this.#files(), path);
  }

  #file(path: string): ClassicFile {
    const file = this.#find(path);
    if (file === undefined) throw new SystemError(isRoot(path) ? "EISDIR" : "ENOENT");
    return file;
  }

  #status(file: ClassicFile): FileStatus {
    const protection = impliedProtection(readClassicFile(this.#sectors, file));
    return { kind: "file", number: file.entry.sector, size: file.size, links: 1, protection };
  }
}

function isRoot(path: string): boolean {
  return path !== "" && pathComponents(path).length === 0;
}

/** A new file goes in the root, so "/notes" is stored as "notes": the name that the original will be asked for. */
function newName(path: string): Uint8Array {
  if (isRoot(path)) throw new SystemError("EISDIR");
  const [name, ...below] = pathComponents(path);
  if (name === undefined) throw new SystemError("ENOENT");
  if (below.length > 0 || path.endsWith("/")) throw cannotHold("EPERM", "no directories");
  const rawName = encodeText(name);
  if (rawName.length > CLASSIC_NAME_BYTES) {
    throw cannotHold("ENAMETOOLONG", `at most ${CLASSIC_NAME_BYTES} bytes a name`);
  }
  if (!isValidName(name)) throw new SystemError("EINVAL");
  return rawName;
}

function cannotHold(code: Errno, limit: string): SystemError {
  return new SystemError(code, `a classic image holds ${limit}; nachos convert makes one without that limit`);
}
