// The bundled programs, from their sources. The build puts a module that holds the results in this one's place, so the
// executable neither runs nor loads the compiler for them: see tools/build/precompiled.ts.

import type { Driver } from "../cc/driver.ts";
import { build, makeDriver } from "./build.ts";
import { USERLAND_PROGRAMS, USERLAND_SOURCES } from "./programs.ts";

export const PROGRAM_NAMES: readonly string[] = Object.keys(USERLAND_PROGRAMS);

/** One for all programs, so that the files they share are compiled once. */
let driver: Driver | undefined;

export function compiledProgram(name: string): Uint8Array {
  driver ??= makeDriver({
    readFile: (path) => USERLAND_SOURCES[path],
    includeDirectories: [],
    defines: {},
    onWarning: (warning) => {
      throw new Error(`a bundled program has a warning: ${warning.message}`);
    },
  });
  return build(driver, USERLAND_PROGRAMS[name].map((path) => driver!.open(path)!), false);
}
