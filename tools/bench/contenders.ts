// What the benchmarks run. Each is made when it is first asked for, in a folder that lasts for the whole of `bench`.
import { ensureDirSync, existsSync } from "@std/fs";
import { join } from "@std/path";
import { buildNachos, compileProgram, PROJECT_ROOT, runProgram } from "../build/executable.ts";

/** The commit of the first release. */
export const RELEASE = "55b2f55";

/** main.ts gives every benchmark the folder as its first argument. */
function made(name: string, make: (path: string) => void): string {
  const path = join(Deno.args[0], name);
  if (!existsSync(path)) make(path);
  return path;
}

export function builtNachos(): string {
  return join(made("built", buildNachos), "nachos");
}

/** A program that does nothing, compiled in the same way. */
export function emptyProgram(): string {
  return made("empty", (path) => {
    Deno.writeTextFileSync(`${path}.ts`, "Deno.exit(0);\n");
    compileProgram(`${path}.ts`, path);
  });
}

/** The folder of the release's source. It takes a clone that has that commit. */
export function releaseSource(): string {
  return made("release", (path) => {
    runProgram("git", ["archive", `--output=${path}.tar`, RELEASE], { cwd: PROJECT_ROOT });
    ensureDirSync(path);
    runProgram("tar", ["-xf", `${path}.tar`], { cwd: path });
  });
}

/** Built by the release's own task. */
export function releasedNachos(): string {
  const cwd = releaseSource();
  return join(made("release/dist", () => runProgram(Deno.execPath(), ["task", "build"], { cwd })), "nachos");
}
