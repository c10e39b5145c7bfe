import { basename } from "@std/path";
import type { FileTree } from "../lib/image/file_tree.ts";
import { defineCommand } from "./frame/command.ts";
import { UsageError, type Warn } from "./frame/failure.ts";
import { destinations, protectionDigit } from "./frame/operands.ts";
import { CopyIn } from "./host/copy_in.ts";
import { editDisk } from "./host/disk_file.ts";
import { isStreamName, readHostFile, readStandardInput } from "./host/files.ts";
import { onHost } from "./host/errors.ts";
import { DISK_OPTION, imagePath } from "./host/image_file.ts";

const STANDARD_INPUT = ["-", "/dev/stdin"];

export const command = defineCommand({
  usage: "HOST... DEST",
  description:
    `Copies files from the host into the image, byte for byte: into DEST if that is a directory, and else under
    that name. A file that has the name is replaced, and its other links keep the old data. A HOST of - is standard
    input. If anything fails, the image stays as it was.`,
  examples: [
    "nachos put matmult /prog1",
    "nachos put -r lab/. / # what the folder lab holds",
    "echo hi | nachos put - /greeting",
  ],
  options: {
    recursive: { short: "r", help: "copy folders too, as mkfs --from does" },
    mode: { value: "N", help: "the files' protection (default: 7 for a NOFF program, else 6)" },
    ...DISK_OPTION,
  },
  operands: [2, Infinity],
  run(options, operands, warn) {
    const protection = options.mode === undefined ? undefined : protectionDigit(options.mode);
    const path = imagePath(options.disk);
    return editDisk(path, preparePut(path, operands, { protection, recursive: options.recursive }, warn));
  },
});

/** Gives the change to make to the image at `path`. The original's -cp is this too. */
export function preparePut(
  path: string,
  operands: readonly string[],
  { protection, recursive = false }: { protection?: number; recursive?: boolean },
  warn: Warn,
): (tree: FileTree) => void {
  // Streams are read before the image is locked: `nachos cat a | nachos put - b` needs the image at both ends.
  const streams = new Map(operands.slice(0, -1).map((source) => [source, readIfStream(source)]));
  return (tree) => {
    const copy = new CopyIn(path, warn);
    for (const [source, destination] of destinations(tree, operands, nameInImage)) {
      const contents = streams.get(source);
      if (contents === undefined) copy.add(source, destination, recursive);
      else copy.addContents(destination, contents);
    }
    copy.copyTo(tree, protection);
  };
}

/** The contents of standard input, a pipe or a device. */
function readIfStream(source: string): Uint8Array | undefined {
  if (STANDARD_INPUT.includes(source)) return readStandardInput();
  if (isStreamName(source)) return readHostFile(source);
  const { isFile, isDirectory } = onHost(source, "read", () => Deno.statSync(source));
  return isFile || isDirectory ? undefined : readHostFile(source);
}

/** As with cp, `folder/.` has no name of its own: it stands for what the folder holds. */
function nameInImage(source: string): string {
  if (STANDARD_INPUT.includes(source)) {
    throw new UsageError("standard input has no name, so DEST must name the new file");
  }
  return basename(source).replace(/^(\.\.?|[\\/])$/, "");
}
