import { isAssembly, normalizePath } from "../cc/driver.ts";
import type { CompileWarning } from "../cc/source/diagnostics.ts";
import { OptionError } from "../support/errors.ts";
import { quoteText } from "../support/text.ts";
import { build, makeDriver } from "../userland/build.ts";

/** The options of {@linkcode compile}. */
export interface CompileOptions {
  /** Macros, as `-D NAME=VALUE` defines them. */
  readonly defines?: Readonly<Record<string, string | number>>;
  /** Predefined macros to remove, as `-U` does. */
  readonly undefines?: readonly string[];
  /** Folders among the files in which to look for headers, as `-I` gives them. The top folder is searched last. */
  readonly includeDirectories?: readonly string[];
  /** What follows `-std=`, such as `"c99"`. */
  readonly standard?: string;
  /** What follows `-O`. 0 keeps every variable in memory and every call a call; the rest are all the default. */
  readonly optimize?: 0 | 1 | 2 | 3 | "s";
  /** Flags such as `"-Wall"`, `"-Wno-format"`, `"-Werror"` and `"-w"`, in order. */
  readonly warnings?: readonly string[];
  /** Called for each warning. Without it, warnings are dropped. */
  readonly onWarning?: (warning: CompileWarning) => void;
  /** Keeps the names of functions and variables in the program. */
  readonly symbols?: boolean;
  /** Records lines, variables, types and frames as well, as `-g` does. The code is the same. */
  readonly debug?: boolean;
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
  const { optimize = 2, standard } = options;
  if (![0, 1, 2, 3, "s"].includes(optimize)) throw new OptionError('optimize takes 0, 1, 2, 3 or "s"');
  const driver = makeDriver({
    readFile: (path) => files.get(path),
    includeDirectories: [...listOf(options, "includeDirectories"), "."],
    undefines: listOf(options, "undefines"),
    standard,
    debugs: options.debug,
    optimizes: optimize !== 0,
    warnings: listOf(options, "warnings"),
    defines: Object.fromEntries(Object.entries(options.defines ?? {}).map(([name, value]) => [name, String(value)])),
    onWarning: (warning) => options.onWarning?.(warning),
  });
  const paths = [...files.keys()].filter((path) => path.endsWith(".c") || isAssembly(path));
  if (paths.length === 0) throw new OptionError("there is nothing to compile: no file's name ends in .c or .S");
  return build(driver, paths.map((path) => driver.open(path)!), options.symbols ?? false);
}

function listOf(options: CompileOptions, name: "undefines" | "includeDirectories" | "warnings"): readonly string[] {
  const list = options[name] ?? [];
  if (Array.isArray(list) && list.every((item) => typeof item === "string" && !/[\r\n]/.test(item))) return list;
  throw new OptionError(`${name} takes a list of strings, each of one line`);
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
