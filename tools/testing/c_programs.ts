// Compiling and running C in tests.
import type { CodeOptions } from "../../lib/cc/compiler.ts";
import { makeDriver } from "../../lib/userland/build.ts";
import { compile, type CompileOptions, Disk, run, type RunResult } from "../../mod.ts";

/** Compiles the source, and runs it on an empty disk. */
export function runC(source: Parameters<typeof compile>[0], maxTicks?: number, options?: CompileOptions): RunResult {
  const disk = Disk.format({ size: 4 << 20 });
  disk.writeFile("/program", compile(source, options));
  return run(disk, ["/program"], { maxTicks, frames: 4096 });
}

/** Programs by name: each is its own `main.c` and the header that they share. */
type Programs = Map<string, { "main.c": string; "check.h": string }>;

export const languagePrograms = (): Programs => programsIn("language");
export const libraryPrograms = (): Programs => programsIn("libc");

function programsIn(name: string): Programs {
  const folder = new URL(`../../testdata/${name}/`, import.meta.url);
  const read = (name: string) => Deno.readTextFileSync(new URL(name, folder));
  const names = Array.from(Deno.readDirSync(folder), ({ name }) => name).filter((name) => name.endsWith(".c"));
  return new Map(names.sort().map((name) => [name, { "main.c": read(name), "check.h": read("check.h") }]));
}

/** What `nachos cc -S` gives for a text, or for the `main.c` among some files. */
export function assemblyOf(source: string | Readonly<Record<string, string>>, options?: CodeOptions): string {
  const files = typeof source === "string" ? { "main.c": source } : source;
  const driver = makeDriver({
    readFile: (path) => files[path],
    includeDirectories: [],
    defines: {},
    onWarning() {},
    ...options,
  });
  const file = driver.open("main.c")!;
  return driver.toAssembly(file);
}
