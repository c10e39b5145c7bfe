import { copySync, ensureDirSync } from "@std/fs";
import { join } from "@std/path";
import { defineCommand } from "../../cmd/frame/command.ts";
import { oneOf } from "../../cmd/frame/options.ts";
import { VERSION } from "../../cmd/frame/version.ts";
import { print } from "../../cmd/host/output.ts";
import { buildNachos, inTemporaryFolder, PROJECT_ROOT, runProgram } from "./executable.ts";
import { buildPage } from "./page.ts";

const TARGETS = [
  "x86_64-unknown-linux-gnu",
  "aarch64-unknown-linux-gnu",
  "x86_64-apple-darwin",
  "aarch64-apple-darwin",
  "x86_64-pc-windows-msvc",
];
const MANUAL = /^(README\.md|LICENSE.*|docs|examples)$/;

const command = defineCommand({
  usage: "",
  description: `Packs the executable, under its three names, the web page, the manual and its examples into
    dist/nachos-VERSION-TARGET.tar.gz. Beside it goes a checksum for sha256sum -c.`,
  examples: ["deno task dist --target aarch64-apple-darwin"],
  options: { target: { value: "TRIPLE", help: `one of ${TARGETS.join(", ")} (default: this machine's)` } },
  operands: [0, 0],
  async run(options) {
    const target = options.target === undefined ? Deno.build.target : oneOf("--target", options.target, TARGETS);
    const name = `nachos-${VERSION}-${target}`;
    const archive = join(PROJECT_ROOT, "dist", `${name}.tar.gz`);
    ensureDirSync(join(PROJECT_ROOT, "dist"));
    inTemporaryFolder((folder) => {
      buildNachos(join(folder, name), target);
      buildPage(join(folder, name, "nachos.html"));
      for (const entry of Deno.readDirSync(PROJECT_ROOT)) {
        if (MANUAL.test(entry.name)) copySync(join(PROJECT_ROOT, entry.name), join(folder, name, entry.name));
      }
      // Relative names only: GNU tar would take a Windows drive letter for a remote host.
      runProgram("tar", ["-czf", "archive", name], { cwd: folder });
      Deno.copyFileSync(join(folder, "archive"), archive);
    });
    Deno.writeTextFileSync(`${archive}.sha256`, `${await sha256(archive)}  ${name}.tar.gz\n`);
    print(`${archive}\n${archive}.sha256`);
  },
});

async function sha256(path: string): Promise<string> {
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", Deno.readFileSync(path)));
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

Deno.exit(await command("deno task dist", Deno.args));
