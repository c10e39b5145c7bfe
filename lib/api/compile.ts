import { isAssembly, normalizePath } from "../cc/driver.ts";
import type { CompileWarning } from "../cc/source/diagnostics.ts";
import { OptionError } from "../support/errors.ts";
import { quoteText } from "../support/text.ts";
import { build, makeDriver } from "../userland/build.ts";

/** The options of {@linkcode compile}. */
export interface CompileOptions {
  /** Macros, as `-D NAME=VALUE` defines them. */
  readonly defines?: Readonly<Record<string, string | number>>;
  /** Called for each warning. Without it, warnings are dropped. */
  readonly onWarning?: (warning: CompileWarning) => void;
  /** Keeps the names of functions and variables in the program, as `-g` does. */
  readonly symbols?: boolean;
}

/**
 * Compiles C to a NOFF program, or throws a `CompileError`.
 *
 * `source` is one C text, or files by name: each `.c` and `.S` file is compiled, and the others can be included. A
 * `syscall.h` or start code among them takes the place of ours.
 *
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { Disk, run } from "../../mod.ts";
 *
 * const files = { "main.c": '#include "two.h"\nint main(void) { return N + TWO; }', "two.h": "#define TWO 2" };
 * const disk = Disk.format();
 * disk.writeFile("/sum", compile(files, { defines: { N: 40 } }));
 * assertEquals(run(disk, ["sum"]).status, 42);
 * ```
 */
export function compile(
  source: string | Readonly<Record<string, string | Uint8Array>>,
  options: CompileOptions = {},
): Uint8Array {
  const files = filesOf(source);
  const driver = makeDriver({
    readFile: (path) => files.get(path),
    includeDirectories: ["."],
    defines: Object.fromEntries(Object.entries(options.defines ?? {}).map(([name, value]) => [name, String(value)])),
    onWarning: (warning) => options.onWarning?.(warning),
  });
  const paths = [...files.keys()].filter((path) => path.endsWith(".c") || isAssembly(path));
  if (paths.length === 0) throw new OptionError("there is nothing to compile: no file's name ends in .c or .S");
  return build(driver, paths.map((path) => driver.open(path)!), options.symbols ?? false);
}

function filesOf(source: Parameters<typeof compile>[0]): Map<string, string | Uint8Array> {
  if (typeof source === "string") return new Map([["main.c", source]]);
  if (typeof source !== "object" || source === null || source instanceof Uint8Array) {
    throw new OptionError('compile takes a text, or files by name, as in { "main.c": text }');
  }
  const files = new Map<string, string | Uint8Array>();
  for (const [name, contents] of Object.entries(source)) {
    if (typeof contents !== "string" && !(contents instanceof Uint8Array)) {
      throw new OptionError(`the file ${quoteText(name)} must be a string or a Uint8Array`);
    }
    if (files.has(normalizePath(name))) throw new OptionError(`the file ${quoteText(name)} is given twice`);
    files.set(normalizePath(name), contents);
  }
  return files;
}
