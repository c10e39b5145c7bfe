// Executables on the host, as the toolchain's commands read and write them.
import { ExecutableError } from "../../lib/exe/executable.ts";
import { HostError, onHost, unlessMissing } from "./errors.ts";
import { isStreamName, readHostFile, writeHostFile } from "./files.ts";
import { writeOutput } from "./output.ts";
import { replaceFile } from "./replace.ts";

/** Reads and parses a program, and puts the file's name before any complaint about it. */
export function readProgram<Result>(path: string, parse: (file: Uint8Array) => Result): Result {
  try {
    return parse(readHostFile(path));
  } catch (error) {
    throw error instanceof ExecutableError ? new HostError(path, error.message) : error;
  }
}

/** Writes a command's result whole or not at all, and never over one of its inputs. `-` is standard output. */
export async function writeResult(path: string, bytes: Uint8Array, inputs: readonly string[]): Promise<void> {
  if (path === "-") return writeOutput(bytes);
  if (isStreamName(path)) return writeHostFile(path, bytes);
  const old = onHost(path, "write", () => unlessMissing(() => Deno.statSync(path)));
  // A device such as /dev/null must be written to, not replaced.
  if (old && !old.isFile) return writeHostFile(path, bytes);
  const realPath = (file: string) => onHost(file, "read", () => unlessMissing(() => Deno.realPathSync(file)));
  if (old && inputs.some((input) => realPath(input) === realPath(path))) {
    throw new HostError(path, "is also an input; give -o another name");
  }
  if (!await replaceFile(path, bytes, old)) {
    throw new HostError(path, "was made by another command just now; try again");
  }
}
