import { ensureDirSync } from "@std/fs";
import { dirname, join } from "@std/path";
import { sdkFiles } from "../lib/userland/sdk/files.ts";
import { defineCommand } from "./frame/command.ts";
import { HostError, onHost, unlessMissing } from "./host/errors.ts";
import { writeHostFile } from "./host/files.ts";
import { print } from "./host/output.ts";
import { showPath } from "./host/windows.ts";

export const command = defineCommand({
  usage: "DIR",
  description: `Writes the C sources of the headers, the library, the shell, the utilities and the self-tests into DIR,
    with a link script and a Makefile for GCC. If that would overwrite a file that differs, it writes nothing.`,
  examples: ["nachos sdk src", "nachos cc src/bin/ls.c src/bin/common/*.c -o ls  # build your own ls"],
  options: { force: { help: "overwrite files that differ" } },
  operands: [1, 1],
  run(options, [folder]) {
    const files = Object.entries(sdkFiles()).map(([name, text]) => ({ path: join(folder, name), text }));
    for (const { path, text } of options.force ? [] : files) {
      const existing = onHost(path, "read", () => unlessMissing(() => Deno.readTextFileSync(path))) ?? text;
      if (existing !== text) throw new HostError(path, "exists and differs; choose another folder, or use --force");
    }
    for (const { path, text } of files) {
      onHost(dirname(path), "make the folder", () => ensureDirSync(dirname(path)));
      writeHostFile(path, text);
    }
    print(`${showPath(folder)}: ${files.length} files`);
  },
});
