// From a program's name to its checked bytes.
import { type Executable, ExecutableError } from "../../exe/executable.ts";
import { kindOf, notAProgram } from "../../exe/file_kind.ts";
import { parseNoff } from "../../exe/noff.ts";
import type { FileSystem, WorkingDirectory } from "../../fs/file_system.ts";
import { type Errno, SystemError } from "../../support/errno.ts";
import type { Task } from "../../threads/scheduler.ts";
import type { BufferBudget } from "../io/buffer_budget.ts";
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

export class Loader {
  constructor(
    readonly fileSystem: FileSystem,
    readonly budget: BufferBudget,
    readonly resolvePath: (path: string) => string,
  ) {}

  *load(directory: WorkingDirectory, argv: Argv): Task<Program> {
    if (argv.length === 0 || argv[0].length === 0) throw new SystemError("ENOENT", "no program is named");
    const name = nameFrom(argv[0]);
    const packedArguments = packArguments(argv);
    const file = yield* this.#search(directory, this.resolvePath(name));
    try {
      return { name, argv, packedArguments, executable: parseNoff(file), fileSize: file.length };
    } catch (error) {
      throw error instanceof ExecutableError ? new SystemError("ENOEXEC", error.message) : error;
    }
  }

  /** What a file without x is instead of a program, if it is none. That tells a person more than "permission denied". */
  *diagnose(directory: WorkingDirectory, name: string): Task<string | undefined> {
    for (const path of pathsFor(this.resolvePath(name))) {
      try {
        const file = yield* this.fileSystem.open(directory, path, 0);
        const kind = kindOf(yield* file.read(0, TELLING_BYTES));
        yield* file.close();
        return kind === "noff" ? undefined : notAProgram(kind).message;
      } catch (error) {
        if (!(error instanceof SystemError)) throw error;
      }
    }
    return undefined;
  }

  /** The first file with x. Failing that, the reason why the first that was found cannot run. */
  *#search(directory: WorkingDirectory, name: string): Task<Uint8Array> {
    const isPath = name.includes("/");
    let refusal: SystemError | undefined;
    for (const path of pathsFor(name)) {
      let found = false;
      try {
        const { size } = yield* this.fileSystem.stat(directory, path);
        found = true;
        return yield* this.budget.spendOn(
          size,
          this.fileSystem.readProgram(directory, path, MAX_PROGRAM_BYTES),
        );
      } catch (error) {
        if (isPath || !(error instanceof SystemError && NOT_HERE.includes(error.code))) throw error;
        if (found) refusal ??= error;
      }
    }
    throw refusal ?? new SystemError("ENOENT");
  }
}
