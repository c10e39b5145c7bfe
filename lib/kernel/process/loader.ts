// From a program's name to its checked bytes.
import { type Executable, ExecutableError } from "../../exe/executable.ts";
import { kindOf, notAProgram } from "../../exe/file_kind.ts";
import { parseNoff } from "../../exe/noff.ts";
import { EXECUTE } from "../../fs/format/header.ts";
import type { FileSystem, OpenFile } from "../../fs/interface.ts";
import { type Errno, refusal, SystemError } from "../../support/errno.ts";
import type { Task } from "../../threads/task.ts";
import type { KernelMemory } from "../io/kernel_memory.ts";
import { nameFrom } from "../memory/user_memory.ts";
import { type Argv, packArguments } from "./arguments.ts";

/** Room for a full address space and its symbols. */
const MAX_PROGRAM_BYTES = 32 * 1024 * 1024;
const TELLING_BYTES = 512;
/** What a search passes over. Any other failure ends it. */
const NOT_HERE: readonly Errno[] = ["ENOENT", "ENOTDIR", "EACCES", "EISDIR"];

export interface Program {
  readonly name: string;
  readonly argv: Argv;
  readonly packedArguments: Uint8Array;
  readonly executable: Executable;
  readonly fileSize: number;
}

function pathsFor(name: string): string[] {
  return name.includes("/") ? [name] : [name, `/bin/${name}`, `/${name}`];
}

/** "prog", "./prog" and "/prog" are one name. */
function fromRoot(path: string): string {
  return path.replace(/^(\.?\/)+/, "");
}

export class Loader {
  readonly #supplied: ReadonlyMap<string, Uint8Array>;

  /** `supplied` are the host's programs, by path. They come before the disk's, and need no file system. */
  constructor(
    readonly fileSystem: FileSystem,
    readonly kernelMemory: KernelMemory,
    readonly resolvePath: (path: string) => string,
    supplied: Readonly<Record<string, Uint8Array>> = {},
  ) {
    this.#supplied = new Map(Object.entries(supplied).map(([path, bytes]) => [fromRoot(path), bytes]));
  }

  *load(directory: unknown, argv: Argv, path: Uint8Array | undefined = argv[0]): Task<Program> {
    if (!path?.length) throw refusal("ENOENT", "no program is named");
    const name = nameFrom(path);
    const file = this.#findSupplied(name) ?? (yield* this.#search(directory, this.resolvePath(name)));
    try {
      return { name, argv, packedArguments: packArguments(argv), executable: parseNoff(file), fileSize: file.length };
    } catch (error) {
      throw error instanceof ExecutableError ? refusal("ENOEXEC", error.message) : error;
    }
  }

  /** What a file without x is instead of a program, if it is none. That tells a person more than "permission denied". */
  *diagnose(directory: unknown, name: string): Task<string | undefined> {
    for (const path of pathsFor(this.resolvePath(name))) {
      try {
        const file = yield* this.fileSystem.open(directory, path, 0);
        try {
          const kind = kindOf(yield* file.read(0, TELLING_BYTES));
          return kind === "noff" ? undefined : notAProgram(kind).message;
        } finally {
          yield* file.close();
        }
      } catch (error) {
        if (!(error instanceof SystemError)) throw error;
      }
    }
    return undefined;
  }

  #findSupplied(name: string): Uint8Array | undefined {
    if (this.#supplied.size === 0) return undefined;
    return pathsFor(name).map((path) => this.#supplied.get(fromRoot(path))).find((bytes) => bytes !== undefined);
  }

  /** The first file with x. Failing that, the reason why the first that was found cannot run. */
  *#search(directory: unknown, name: string): Task<Uint8Array> {
    let reason: SystemError | undefined;
    for (const path of pathsFor(name)) {
      try {
        return yield* this.#readAndClose(yield* this.fileSystem.open(directory, path, EXECUTE));
      } catch (error) {
        if (name.includes("/") || !(error instanceof SystemError && NOT_HERE.includes(error.code))) throw error;
        // It may be a directory on the way that denies permission.
        if (error.code === "EISDIR" || (error.code === "EACCES" && (yield* this.#exists(directory, path)))) {
          reason ??= error;
        }
      }
    }
    throw reason ?? refusal("ENOENT");
  }

  *#exists(directory: unknown, path: string): Task<boolean> {
    try {
      yield* this.fileSystem.stat(directory, path);
      return true;
    } catch (error) {
      if (error instanceof SystemError) return false;
      throw error;
    }
  }

  /** One read takes all that is there, so a write beside it is seen whole or not at all. */
  *#readAndClose(file: OpenFile): Task<Uint8Array> {
    try {
      const { size } = yield* file.stat();
      if (size > MAX_PROGRAM_BYTES) throw refusal("EFBIG");
      yield* this.kernelMemory.take(size);
      try {
        return yield* file.read(0, MAX_PROGRAM_BYTES);
      } finally {
        this.kernelMemory.giveBack(size);
      }
    } finally {
      yield* file.close();
    }
  }
}
