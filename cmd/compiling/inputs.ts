// The files that `nachos cc` reads: sources, headers, object files and libraries.
import { join } from "@std/path";
import type { Unit } from "../../lib/cc/driver.ts";
import { decodeArchive, isArchive } from "../../lib/cc/objects/archive.ts";
import { decodeObject, isObjectFile } from "../../lib/cc/objects/object_format.ts";
import { SourceFile } from "../../lib/cc/source/source_file.ts";
import { HostError } from "../host/errors.ts";
import { readHostFile, readStandardInput } from "../host/files.ts";

export const SOURCE_NAME = /\.[chs]$|^-$|(^|[/\\])start\.cc$/i;
const COMPILED_NAME = /\.(o|obj|a)$/i;
/** What the built-in library stands for. */
const BUILT_IN_LIBRARIES = ["c", "m", "gcc"];

export class Inputs {
  /** Every file that was read, so that no output overwrites one. */
  readonly paths: string[] = [];

  /** A header may be missing from any one directory, for whatever reason. */
  header(path: string): Uint8Array | undefined {
    return isFile(path) ? this.#read(path) : undefined;
  }

  source(path: string): SourceFile {
    if (path === "-") return new SourceFile("<stdin>", readStandardInput());
    const contents = this.#read(path);
    if (!SOURCE_NAME.test(path)) throw new HostError(path, "is not a .c or .S file, so it cannot be compiled");
    return new SourceFile(path, contents);
  }

  object(path: string): Unit {
    const contents = this.#read(path);
    if (isObjectFile(contents) || COMPILED_NAME.test(path)) return decodeObject(path, contents);
    throw new HostError(path, "is not a .c or .S file, an object file or a library");
  }

  archive(path: string): Unit[] {
    return decodeArchive(path, this.#read(path));
  }

  /** The members of what `-lNAME` means. */
  library(name: string, directories: readonly string[]): Unit[] {
    const path = directories.map((directory) => join(directory, `lib${name}.a`)).find(isFile);
    if (path !== undefined) return this.archive(path);
    if (BUILT_IN_LIBRARIES.includes(name)) return [];
    throw new HostError(`-l${name}`, `there is no lib${name}.a; give its folder with -L`);
  }

  #read(path: string): Uint8Array {
    this.paths.push(path);
    return readHostFile(path);
  }
}

/** Whether a word after `--run` is a part of the program, and not its first argument. */
export function isProgramPart(word: string): boolean {
  if (!COMPILED_NAME.test(word)) return word !== "-" && SOURCE_NAME.test(word);
  const contents = isFile(word) && readHostFile(word);
  return contents && (isObjectFile(contents) || isArchive(contents));
}

function isFile(path: string): boolean {
  try {
    return Deno.statSync(path).isFile;
  } catch {
    return false;
  }
}
