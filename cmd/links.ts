import { ensureDirSync } from "@std/fs";
import { basename, dirname, join } from "@std/path";
import { STANDALONE_COMMANDS } from "./commands.ts";
import { defineCommand } from "./frame/command.ts";
import { HostError, onHost } from "./host/errors.ts";
import { linkOrCopy } from "./host/link.ts";
import { print } from "./host/output.ts";
import { showPath } from "./host/windows.ts";

export const command = defineCommand({
  usage: "[DIR]",
  description: `Makes nachos-mkfs and nachos-fsck in DIR, or beside this executable. They are this same file under other
    names: hard links where possible, else copies. Run it again after you replace the executable.`,
  examples: ["nachos links ~/.local/bin"],
  options: {},
  operands: [0, 1],
  run(_options, [folder = dirname(Deno.execPath())]) {
    const executable = Deno.execPath();
    if (/^deno(\.exe)?$/i.test(basename(executable))) {
      throw new HostError(executable, "is Deno, not the built nachos; from source, use deno task install");
    }
    onHost(folder, "make the folder", () => ensureDirSync(folder));
    for (const name of STANDALONE_COMMANDS) {
      const path = join(folder, `nachos-${name}${Deno.build.os === "windows" ? ".exe" : ""}`);
      onHost(path, "create", () => linkOrCopy(executable, path));
      print(showPath(path));
    }
  },
});
