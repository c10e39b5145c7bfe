import { ensureDirSync } from "@std/fs";
import { join, resolve } from "@std/path";
import { defineCommand } from "../../cmd/frame/command.ts";
import { onHost } from "../../cmd/host/errors.ts";
import { print, printError } from "../../cmd/host/output.ts";
import { buildNachos, homeFolder } from "./executable.ts";

const command = defineCommand({
  usage: "",
  description: "Builds nachos, nachos-mkfs and nachos-fsck into DIR/bin. They need neither Deno nor this folder.",
  examples: ["deno task install --root ~/.local"],
  options: { root: { value: "DIR", help: "where to install (default: $DENO_INSTALL_ROOT, else ~/.deno)" } },
  operands: [0, 0],
  run(options) {
    const root = options.root ?? (Deno.env.get("DENO_INSTALL_ROOT") || join(homeFolder(), ".deno"));
    // A task starts in the project's folder; a relative path means the caller's.
    const folder = resolve(Deno.env.get("INIT_CWD") ?? ".", root, "bin");
    onHost(folder, "make the folder", () => ensureDirSync(folder));
    for (const path of buildNachos(folder)) print(path);
    const searched = (Deno.env.get("PATH") ?? "").split(Deno.build.os === "windows" ? ";" : ":");
    if (!searched.some((entry) => resolve(entry) === folder)) printError(`Add ${folder} to your PATH.`);
  },
});

Deno.exit(await command("deno task install", Deno.args));
