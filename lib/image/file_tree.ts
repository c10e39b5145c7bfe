// The files of an image, native or classic, as the host's commands and the library's Disk see them.
//
// A volume does single operations. This adds what people expect on top: errors that name the path, work on whole
// sub-trees, and walks that end even if the image is damaged. A method that throws has changed nothing.

import { MAX_NAME_BYTES } from "../fs/format/entries.ts";
import { ImageError } from "../fs/image_error.ts";
import type { FileStatus } from "../fs/interface.ts";
import { type Errno, ERRNOS, SystemError } from "../support/errno.ts";
import { OptionError } from "../support/errors.ts";
import { escapeText } from "../support/text.ts";
import { mountClassic } from "./classic/convert.ts";
import { ClassicVolume, impliedProtection } from "./classic/volume.ts";
import type { AnyVolume } from "./open.ts";
import { Volume } from "./volume.ts";

/** A file or directory, with its name in the directory that lists it. */
export interface DirEntry extends FileStatus {
  /** The name alone, without the directory's path. */
  readonly name: string;
  /** A path that reaches it. A name on a classic disk may hold slashes, so prefer this to joining the two. */
  readonly path: string;
}

// Each step of a walk follows its whole path. These limits bound the cost of directories that nest without end, and of
// a crowd of files at the bottom of them.
/** Hosts allow no longer ones either. */
const LONGEST_WALKED_PATH = 4096;
/** Enough for a path of 128 characters to every sector of the largest disk. */
const ALL_WALKED_PATHS = 2 ** 26;

const WAYS_OUT: Partial<Record<Errno, string>> = {
  ENOENT: "check the path",
  ENOTDIR: "check the path",
  EISDIR: "name a file",
  EEXIST: "choose another name, or remove it first",
  ENOTEMPTY: "remove what it holds first",
  ENAMETOOLONG: `a name has at most ${MAX_NAME_BYTES} bytes`,
  ENOSPC: "remove something, or make a larger disk",
};

export function joinPath(directory: string, name: string): string {
  return directory.endsWith("/") ? directory + name : `${directory}/${name}`;
}

/** The last component, or "" for the root. */
export function lastName(path: string): string {
  return path.split("/").findLast((component) => component !== "") ?? "";
}

export function pathError(code: Errno, path: string, problem: string = ERRNOS[code][1]): SystemError {
  return new SystemError(code, `${path === "" ? '""' : escapeText(path)}: ${problem}`);
}

export class FileTree {
  readonly volume: AnyVolume;

  constructor(volume: AnyVolume) {
    this.volume = volume;
  }

  get format(): "native" | "classic" {
    return this.volume instanceof ClassicVolume ? "classic" : "native";
  }

  /** This tree, or for a classic one a copy in which the slashes in names have become directories. */
  withPlainNames(): FileTree {
    return this.format === "native" ? this : new FileTree(Volume.open(mountClassic(this.volume.image).image));
  }

  readFile(path: string): Uint8Array {
    return about(path, () => this.volume.readFile(path));
  }

  /** Without a protection, a NOFF program gets 7 and any other file 6. */
  writeFile(path: string, bytes: Uint8Array, protection = impliedProtection(bytes)): void {
    this.#creating(path, () => this.volume.writeFile(path, bytes, checkProtection(protection)));
  }

  stat(path: string): FileStatus {
    return about(path, () => this.volume.stat(path));
  }

  entry(path: string): DirEntry {
    return { path, name: lastName(path), ...this.stat(path) };
  }

  exists(path: string): boolean {
    return about(path, () => this.volume.exists(path));
  }

  isDirectory(path: string): boolean {
    return this.exists(path) && this.stat(path).kind === "directory";
  }

  /** Sorted by name. */
  list(path: string): DirEntry[] {
    return about(path, () => this.volume.list(path)).map((entry) => ({ path: joinPath(path, entry.name), ...entry }));
  }

  /** Everything beneath a directory, in the order of the names. A directory comes just before what it holds. */
  *walk(top: string): Generator<DirEntry> {
    const seen = new Set([this.stat(top).number]);
    let bytesSeen = 0;
    let pathsSeen = 0;
    const pending = [this.list(top).reverse()];
    while (pending.length > 0) {
      const entry = pending[pending.length - 1].pop();
      if (entry === undefined) {
        pending.pop();
        continue;
      }
      // Damage can make a loop, or many files of the same sectors, and so a tree far larger than its disk.
      const repeated = seen.has(entry.number);
      seen.add(entry.number);
      bytesSeen += repeated ? 0 : entry.size;
      if ((repeated && entry.kind === "directory") || bytesSeen > this.volume.image.length) {
        throw new ImageError(
          "damaged",
          `the image is damaged at ${escapeText(entry.path)}; nachos fsck --repair mends it`,
        );
      }
      pathsSeen += entry.path.length;
      if (entry.path.length - top.length > LONGEST_WALKED_PATH) throw tooDeep(top, `${LONGEST_WALKED_PATH} characters`);
      if (pathsSeen > ALL_WALKED_PATHS) throw tooDeep(top, `${ALL_WALKED_PATHS} characters in all`);
      yield entry;
      if (entry.kind === "directory") pending.push(this.list(entry.path).reverse());
    }
  }

  /** If `recursive`, the directories above are made too, and it is no error that any of them exists. */
  mkdir(path: string, recursive = false): void {
    if (!recursive || path === "") return this.#creating(path, () => this.volume.mkdir(path));
    if (path.length > LONGEST_WALKED_PATH) {
      throw pathError("ENAMETOOLONG", path, `is over ${LONGEST_WALKED_PATH} characters long; choose a shorter path`);
    }
    this.volume.atomically(() => {
      for (const { 0: component, index } of path.matchAll(/[^/]+/g)) {
        const prefix = path.slice(0, index + component.length);
        if (!this.isDirectory(prefix)) this.mkdir(prefix);
      }
    });
  }

  /** Removes a file or an empty directory; if `recursive`, any directory. */
  remove(path: string, recursive = false): void {
    const { kind, number } = this.stat(path);
    if (number === this.stat("/").number) throw pathError("EBUSY", path, "the root cannot be removed; format the disk");
    // A path that ends in ".." is refused below, and must still lead somewhere by then.
    const beneath = recursive && kind === "directory" && lastName(path) !== ".." ? [...this.walk(path)].reverse() : [];
    this.volume.atomically(() => {
      for (const doomed of [...beneath, { path, kind }]) {
        about(doomed.path, () => this.volume[doomed.kind === "file" ? "remove" : "rmdir"](doomed.path));
      }
    });
  }

  rename(from: string, to: string): void {
    this.stat(from);
    this.#creating(to, () => this.volume.rename(from, to), `${from} -> ${to}`);
  }

  link(existing: string, path: string): void {
    if (this.stat(existing).kind === "directory") throw pathError("EPERM", existing, "only files can be linked");
    this.#creating(path, () => this.volume.link(existing, path));
  }

  chmod(path: string, protection: number): void {
    about(path, () => this.volume.chmod(path, checkProtection(protection)));
  }

  /** "No such file" would puzzle someone who is making one. What is missing then is a directory. */
  #creating(path: string, operation: () => void, subject = path): void {
    try {
      about(subject, operation);
    } catch (error) {
      const code = error instanceof SystemError && path !== "" ? error.code : undefined;
      if (code !== "ENOENT" && (code !== "ENOTDIR" || !path.endsWith("/"))) throw error;
      throw pathError(code, path, "no such directory; make it first");
    }
  }
}

function tooDeep(top: string, limit: string): SystemError {
  return pathError("ENAMETOOLONG", top, `holds paths of over ${limit}; work on a part of it, or move one up`);
}

function checkProtection(protection: number): number {
  if (Number.isInteger(protection) && protection >= 0 && protection <= 7) return protection;
  throw new OptionError(`a protection is one digit from 0 to 7 (r is 4, w is 2, x is 1), not ${protection}`);
}

/** Puts the path into the message of a refusal, and a way out if that has only the errno's bare text. */
export function about<Result>(path: string, operation: () => Result): Result {
  try {
    return operation();
  } catch (error) {
    if (!(error instanceof SystemError)) throw error;
    const wayOut = error.message === ERRNOS[error.code][1] ? WAYS_OUT[error.code] : undefined;
    throw pathError(error.code, path, wayOut === undefined ? error.message : `${error.message}; ${wayOut}`);
  }
}
