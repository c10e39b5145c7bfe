// Copying from an image to the host.
//
// Nothing is written outside the target that the user named. A name from an image is always one component on the host,
// and below the target no link is followed: a file that is in the way is unlinked first, never written through.
import { join } from "@std/path";
import type { FileTree } from "../../lib/image/file_tree.ts";
import { HostError, onHost, unlessMissing } from "./errors.ts";
import { isSameFile, writeHostFile } from "./files.ts";
import { linkOrCopy } from "./link.ts";
import { Progress } from "./progress.ts";
import { hostName } from "./windows.ts";

export class CopyOut {
  readonly #image: string;
  /** Where each file with several names was first put, by its number. */
  readonly #firstPaths = new Map<number, string>();
  /** The real paths of the files made so far. They show two names that a host which ignores case takes for one. */
  readonly #made = new Set<string>();

  constructor(imagePath: string) {
    this.#image = imagePath;
  }

  /** Writes to a path that the user typed, so through a link or into a device too. */
  toNamedFile(bytes: Uint8Array, target: string): void {
    this.#refuseImage(target);
    writeHostFile(target, bytes);
  }

  /** Writes to a path that ends in a name from the image. */
  file(tree: FileTree, path: string, target: string): void {
    const { number, links } = tree.stat(path);
    const firstPath = this.#firstPaths.get(number);
    const contents = firstPath ?? tree.readFile(path);
    onHost(target, "write", () => {
      this.#clearWay(target);
      if (typeof contents === "string") linkOrCopy(contents, target);
      else Deno.writeFileSync(target, contents, { createNew: true });
      this.#made.add(Deno.realPathSync(target));
    });
    if (links > 1) this.#firstPaths.set(number, firstPath ?? target);
  }

  /** Copies what a directory holds into `target`, which is made if need be. Only a `named` target may be a link. */
  directory(disk: FileTree, top: string, target: string, named: boolean): void {
    const tree = disk.withPlainNames();
    const entries = [...tree.walk(top)];
    const progress = new Progress("Copying");
    makeDirectory(target, named);
    for (const [done, { kind, path }] of entries.entries()) {
      progress.update(done, entries.length);
      const hostPath = join(target, ...path.slice(top.length).split("/").map((name) => hostName(name)));
      if (kind === "file") this.file(tree, path, hostPath);
      else makeDirectory(hostPath, false);
    }
    progress.finish();
  }

  #clearWay(target: string): void {
    const inTheWay = unlessMissing(() => Deno.lstatSync(target));
    if (inTheWay === undefined) return;
    if (inTheWay.isDirectory) throw new HostError(target, "is a directory, where the image has a file; move it away");
    if (inTheWay.isFile) {
      this.#refuseImage(target);
      if (this.#made.has(Deno.realPathSync(target))) {
        throw new HostError(target, "two files would both go here; get them one at a time, under different names");
      }
    }
    Deno.removeSync(target);
  }

  #refuseImage(target: string): void {
    if (isSameFile(target, this.#image)) {
      throw new HostError(target, "is the image itself; name another place");
    }
  }
}

function makeDirectory(path: string, followLink: boolean): void {
  onHost(path, "make the folder", () => {
    const present = unlessMissing(() => followLink ? Deno.statSync(path) : Deno.lstatSync(path));
    if (present === undefined) return Deno.mkdirSync(path);
    if (present.isDirectory) return;
    const what = present.isSymlink ? "a symbolic link" : "a file";
    throw new HostError(path, `is ${what}, where the image has a directory; move it away`);
  });
}
