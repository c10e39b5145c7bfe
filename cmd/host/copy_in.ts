// Copying from the host into an image: first a plan of what is there, then the copy.
//
// The plan is sorted as the disk sorts names, and holds no time or owner. So the same tree gives the same image,
// in whatever order the host lists it.
import { compareNames } from "../../lib/fs/format/entries.ts";
import { MAX_SECTOR_COUNT } from "../../lib/fs/format/layout.ts";
import { type FileTree, joinPath } from "../../lib/image/file_tree.ts";
import { sizeWithSpace, spaceForDirectory, spaceForFile } from "../../lib/image/size.ts";
import { SystemError } from "../../lib/support/errno.ts";
import type { Warn } from "../frame/failure.ts";
import { HostError, onHost, unlessMissing } from "./errors.ts";
import { bufferFor, isSameFile, readHostFile } from "./files.ts";
import { Progress } from "./progress.ts";
import { isDraftName } from "./replace.ts";
import { exactFileId, mayBeSameFile, showPath } from "./windows.ts";

type Step =
  | { readonly kind: "directory"; readonly path: string }
  | { readonly kind: "file"; readonly path: string; readonly read: (scratch: Uint8Array) => Uint8Array }
  | { readonly kind: "link"; readonly path: string; readonly existing: string };

export class CopyIn {
  readonly #warn: Warn;
  readonly #imagePath: string;
  /** The image's own file, so that `mkfs --from .` does not copy the last image into the next. */
  readonly #image: Deno.FileInfo | undefined;
  readonly #steps: Step[] = [];
  /** Where each host file with several names was first put, and the step that put it there. */
  readonly #firstCopies = new Map<string, Step>();
  /** The latest step for each path. Two operands can bring the same name, and then the later one wins. */
  readonly #latest = new Map<string, Step>();
  #spaceNeeded = 0;
  #largestFile = 0;

  constructor(imagePath: string, warn: Warn) {
    this.#warn = warn;
    this.#imagePath = imagePath;
    this.#image = onHost(imagePath, "open", () => unlessMissing(() => Deno.statSync(imagePath)));
  }

  /** Plans the copy of an operand. A symbolic link is followed. */
  add(source: string, path: string, recursive: boolean): void {
    const info = onHost(source, "read", () => Deno.statSync(source));
    if (!info.isDirectory) this.#addFile(source, path, info);
    else if (recursive) this.addDirectory(source, path);
    else throw new HostError(source, "is a directory; copy it with -r");
  }

  addContents(path: string, bytes: Uint8Array): void {
    this.#plan({ kind: "file", path, read: () => bytes }, spaceForFile(bytes.length));
  }

  addDirectory(source: string, path: string): void {
    const entries = onHost(source, "list", () => [...Deno.readDirSync(source)]).filter(({ name }) =>
      !isDraftName(name)
    );
    entries.sort((a, b) => compareNames(a.name, b.name));
    if (this.#steps.length + entries.length > MAX_SECTOR_COUNT) {
      throw new HostError(source, `brings the files to over ${MAX_SECTOR_COUNT}, more than any disk holds; copy fewer`);
    }
    this.#plan({ kind: "directory", path }, spaceForDirectory(entries.map(({ name }) => name)));
    for (const entry of entries) this.#addEntry(entry, joinPath(source, entry.name), joinPath(path, entry.name));
  }

  /** Without `protection`, each file gets the one that its contents suggest. */
  copyTo(tree: FileTree, protection?: number): void {
    const space = tree.volume.space();
    const scratch = bufferFor(this.#largestFile);
    const progress = new Progress("Copying");
    try {
      for (const [done, step] of this.#steps.entries()) {
        progress.update(done, this.#steps.length);
        if (step.kind === "file") tree.writeFile(step.path, step.read(scratch), protection);
        else if (step.kind === "link") linkInto(tree, step.existing, step.path, protection);
        else if (!tree.isDirectory(step.path)) tree.mkdir(step.path);
      }
    } catch (error) {
      const full = error instanceof SystemError && error.code === "ENOSPC" && tree.format === "native";
      throw full ? doesNotFit(this.#spaceNeeded, space) : error;
    } finally {
      progress.finish();
    }
  }

  #addEntry(entry: Deno.DirEntry, source: string, path: string): void {
    const note = (what: string): void => this.#warn(`${showPath(source)}: ${what}`);
    if (entry.name.includes("\ufffd") && unlessMissing(() => Deno.lstatSync(source)) === undefined) {
      throw new HostError(source, "the name is not UTF-8, as names on a Nachos disk must be; rename it");
    }
    if (entry.isDirectory) return this.addDirectory(source, path);
    if (entry.isSymlink && !leadsToFile(source)) return note("left out: a symbolic link that does not lead to a file");
    const info = onHost(source, "read", () => Deno.statSync(source));
    if (!info.isFile) return note("left out: neither a file nor a directory");
    if (this.#isImage(source, info)) return note("left out: it is the image itself");
    if (entry.isSymlink) note("a symbolic link, copied as the file that it leads to");
    this.#addFile(source, path, entry.isSymlink ? { ...info, nlink: 1 } : info);
  }

  #isImage(source: string, info: Deno.FileInfo): boolean {
    return this.#image !== undefined && mayBeSameFile(info, this.#image) &&
      (exactFileId(info) !== undefined || isSameFile(source, this.#imagePath));
  }

  #addFile(source: string, path: string, info: Deno.FileInfo): void {
    const identity = info.nlink === 1 ? undefined : exactFileId(info);
    const first = identity === undefined ? undefined : this.#firstCopies.get(identity);
    if (first !== undefined && first.path !== path && this.#latest.get(first.path) === first) {
      return this.#plan({ kind: "link", path, existing: first.path }, 0);
    }
    const step: Step = { kind: "file", path, read: (scratch) => readHostFile(source, scratch) };
    this.#largestFile = Math.max(this.#largestFile, info.size);
    if (identity !== undefined) this.#firstCopies.set(identity, step);
    this.#plan(step, spaceForFile(info.size));
  }

  #plan(step: Step, space: number): void {
    this.#steps.push(step);
    this.#latest.set(step.path, step);
    this.#spaceNeeded += space;
  }
}

function leadsToFile(link: string): boolean {
  try {
    return Deno.statSync(link).isFile;
  } catch {
    return false;
  }
}

/** A classic disk has no links, so there the names get a copy each. */
function linkInto(tree: FileTree, existing: string, path: string, protection: number | undefined): void {
  if (tree.format === "classic") return tree.writeFile(path, tree.readFile(existing), protection);
  if (tree.exists(path) && !tree.isDirectory(path)) tree.remove(path);
  tree.link(existing, path);
}

/** Never in KiB, so that two amounts can be compared. */
function inBytes(amount: number): string {
  return `${amount.toLocaleString("en-US")} bytes`;
}

function doesNotFit(needed: number, { total, free }: { total: number; free: number }): SystemError {
  const size = sizeWithSpace(needed + total - free);
  const wayOut = size === undefined ? "no disk is that large, so copy less" : `use a disk made with --size ${size}`;
  const amounts = `the files need ${inBytes(needed)} with their headers, and ${inBytes(free)} are free`;
  return new SystemError("ENOSPC", `disk full: ${amounts}; ${wayOut}`);
}
