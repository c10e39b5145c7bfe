import { join } from "@std/path";
import { lastName, pathError } from "../lib/image/file_tree.ts";
import { defineCommand } from "./frame/command.ts";
import { CopyOut } from "./host/copy_out.ts";
import { readDisk } from "./host/disk_file.ts";
import { HostError, onHost, unlessMissing } from "./host/errors.ts";
import { isStreamName } from "./host/files.ts";
import { DISK_OPTION, imagePath } from "./host/image_file.ts";
import { writeOutput } from "./host/output.ts";
import { hostName } from "./host/windows.ts";

export const command = defineCommand({
  usage: "PATH... HOST",
  description: `Copies files out of the image: into HOST if that is a folder, and else under that name. A HOST of - is
    standard output. Hard links are kept. Nothing is written outside HOST, whatever names the image holds.`,
  examples: ["nachos get /out results.txt", "nachos get -r / unpacked # everything"],
  options: { recursive: { short: "r", help: "copy directories too" }, ...DISK_OPTION },
  operands: [2, Infinity],
  run(options, operands) {
    const [sources, target] = [[...new Set(operands.slice(0, -1))], operands[operands.length - 1]];
    const image = imagePath(options.disk);
    return readDisk(image, (tree) => {
      // Every operand is looked up before anything is written.
      const directories = sources.filter((source) => tree.stat(source).kind === "directory");
      if (target === "-" || target === "/dev/stdout") {
        return sources.forEach((source) => writeOutput(tree.readFile(source)));
      }
      if (directories.length > 0 && !options.recursive) {
        throw pathError("EISDIR", directories[0], "is a directory; copy it with -r");
      }
      const intoFolder = !isStreamName(target) &&
        onHost(target, "write", () => unlessMissing(() => Deno.statSync(target)))?.isDirectory;
      if (!intoFolder && (sources.length > 1 || (directories.length === 0 && target.endsWith("/")))) {
        throw new HostError(target, "no such folder; make it first");
      }

      const copy = new CopyOut(image);
      for (const source of sources) {
        const name = intoFolder ? lastName(source).replace(/^\.\.?$/, "") : "";
        const destination = name === "" ? target : join(target, hostName(name));
        if (directories.includes(source)) copy.directory(tree, source, destination, name === "");
        else if (name === "") copy.toNamedFile(tree.readFile(source), destination);
        else copy.file(tree, source, destination);
      }
    });
  },
});
