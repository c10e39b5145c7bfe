// Makes stand-alone executables.
//
// The source is bundled and minified first, in one chunk for each part that loads on demand, so that a command parses
// only the code it runs. `deno compile` then needs a runtime, which it downloads. Where it cannot, Deno 1.41.0 from
// conda-forge takes over, because that release can serve as its own runtime. So Nachos has to run on V8 12.1 too.
// There the chunks go into an archive: see archive.ts.
import { ensureDirSync, existsSync } from "@std/fs";
import { basename, dirname, fromFileUrl, join } from "@std/path";
import { STANDALONE_COMMANDS } from "../../cmd/commands.ts";
import { unlessMissing } from "../../cmd/host/errors.ts";
import { linkOrCopy } from "../../cmd/host/link.ts";
import { permissionFlags } from "../../cmd/host/windows.ts";
import { WORKERS } from "../../cmd/host/workers.ts";
import { NachosError } from "../../lib/support/errors.ts";
import { decodeText } from "../../lib/support/text.ts";
import { archiveBundle } from "./archive.ts";
import { precompiledImportsFlag } from "./precompiled.ts";

export const PROJECT_ROOT = fromFileUrl(new URL("../..", import.meta.url));

const FALLBACK_DENO = "1.41.0";

class BuildError extends NachosError<"build"> {
  constructor(message: string) {
    super("build", message);
  }
}

/** Makes nachos, nachos-mkfs and nachos-fsck in `folder`, and gives their paths. */
export function buildNachos(folder: string, target: string = Deno.build.target): string[] {
  const suffix = target.includes("windows") ? ".exe" : "";
  const executable = join(folder, `nachos${suffix}`);
  const otherNames = STANDALONE_COMMANDS.map((name) => join(folder, `nachos-${name}${suffix}`));
  compileProgram(join(PROJECT_ROOT, "main.ts"), executable, target, WORKERS);
  for (const path of otherNames) linkOrCopy(executable, path);
  return [executable, ...otherNames];
}

/**
 * An executable that is already at `output` stays until the new one is whole, and may be running. `workers` are the
 * modules that workers start with, by their paths from the entry's folder.
 */
export function compileProgram(
  entry: string,
  output: string,
  target: string = Deno.build.target,
  workers: readonly string[] = [],
): void {
  ensureDirSync(dirname(output));
  const draft = join(dirname(output), `draft-${basename(output)}`);
  try {
    inTemporaryFolder((folder) => {
      const [bundle, ...others] = bundleProgram(entry, workers, folder);
      const workerFlags = ["--unstable-worker-options", ...others.map((path) => `--include=${path}`)];
      // A refusal is never turned into a question.
      const permissions = [...permissionFlags(target.includes("windows") ? "windows" : "other"), "--no-prompt"];
      compileBundle(
        ["--no-config", "--no-check", ...permissions, ...workerFlags, `--output=${draft}`, bundle],
        folder,
        target,
        [bundle, ...others],
      );
    });
    // The old Deno leaves its output writable by everyone.
    if (Deno.build.os !== "windows") Deno.chmodSync(draft, 0o755);
    Deno.renameSync(draft, output);
  } finally {
    unlessMissing(() => Deno.removeSync(draft));
  }
}

/** Gives the paths in `folder` of the bundled entry, and then of the workers. */
export function bundleProgram(entry: string, workers: readonly string[], folder: string): string[] {
  const flags = [precompiledImportsFlag(folder), "--quiet", "--minify", "--code-splitting", `--outdir=${folder}`];
  runProgram(Deno.execPath(), ["bundle", ...flags, entry, ...workers.map((path) => join(dirname(entry), path))]);
  return [basename(entry), ...workers].map((path) => join(folder, path.replace(/\.ts$/, ".js")));
}

function compileBundle(args: readonly string[], cwd: string, target: string, entries: readonly string[]): void {
  let reason = "NACHOS_OFFLINE=1 is set";
  if (Deno.env.get("NACHOS_OFFLINE") !== "1") {
    try {
      return runProgram(Deno.execPath(), ["compile", `--target=${target}`, ...args], { cwd });
    } catch (error) {
      if (!(error instanceof BuildError && /download|denort|sending request/i.test(error.message))) throw error;
      reason = "deno compile cannot download its runtime";
    }
  }
  if (target !== Deno.build.target) {
    throw new BuildError(`${reason}, and without the download only ${Deno.build.target} can be built here`);
  }
  console.error(`nachos: ${reason}; building with Deno ${FALLBACK_DENO} from conda-forge`);
  const deno = fallbackDeno();
  const isSplit = [...Deno.readDirSync(cwd)].some(({ name }) => name.startsWith("chunk-"));
  // Its heap would stop at 1.4 GB, which is all that the largest function the compiler takes can need.
  runProgram(deno, ["compile", "--unstable-fs", "--v8-flags=--max-old-space-size=3072", ...args], {
    cwd,
    env: { DENORT_BIN: isSplit ? archiveBundle(cwd, entries, deno) : deno },
  });
}

/** The old Deno: the one that NACHOS_FALLBACK_DENO names, or else one installed once into the user's cache. */
function fallbackDeno(): string {
  const named = Deno.env.get("NACHOS_FALLBACK_DENO");
  if (named) return named;
  const prefix = join(Deno.env.get("XDG_CACHE_HOME") || join(homeFolder(), ".cache"), "nachos", FALLBACK_DENO);
  const deno = join(prefix, "bin", Deno.build.os === "windows" ? "deno.exe" : "deno");
  if (existsSync(deno)) return deno;
  try {
    const channel = ["--override-channels", "--channel", "conda-forge"];
    runProgram("micromamba", ["create", "--yes", "--quiet", "--prefix", prefix, ...channel, `deno=${FALLBACK_DENO}`]);
  } catch (error) {
    if (!(error instanceof BuildError)) throw error;
    throw new BuildError(`${error.message}; or set NACHOS_FALLBACK_DENO to the path of a Deno ${FALLBACK_DENO}`);
  }
  return deno;
}

export function homeFolder(): string {
  const home = Deno.env.get("HOME") ?? Deno.env.get("USERPROFILE");
  if (home === undefined) throw new BuildError("there is no home folder; set HOME");
  return home;
}

export function runProgram(program: string, args: string[], options: Deno.CommandOptions = {}): void {
  const env = { NO_COLOR: "1", ...options.env };
  const result = unlessMissing(() => new Deno.Command(program, { ...options, args, env }).outputSync());
  if (result === undefined) throw new BuildError(`${program} is needed but was not found; install it`);
  if (!result.success) throw new BuildError(`${basename(program)} ${args[0]}: ${decodeText(result.stderr).trim()}`);
}

export function inTemporaryFolder<Result>(action: (folder: string) => Result): Result {
  const folder = Deno.makeTempDirSync({ prefix: "nachos-" });
  try {
    return action(folder);
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
}
