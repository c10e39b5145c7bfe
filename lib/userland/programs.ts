// Which sources make which program. In `bin` and in `selftest` alike, NAME.c is a program, so is a
// folder NAME, and the folder `common` is linked into all of them.

import { BIN_SOURCES } from "./bin/sources.ts";
import { SELFTEST_SOURCES } from "./selftest/sources.ts";

/** The text of every C file, header and assembly file, by a path such as `bin/ls.c`. */
export const USERLAND_SOURCES: Readonly<Record<string, string>> = { ...BIN_SOURCES, ...SELFTEST_SOURCES };

function programsOf(folder: string): [program: string, paths: string[]][] {
  const units = Object.keys(USERLAND_SOURCES).filter((path) => path.startsWith(`${folder}/`) && !path.endsWith(".h"));
  const { common = [], ...programs } = Object.groupBy(units, (path) => path.split(/[/.]/)[1]);
  return Object.entries(programs).map(([name, paths = []]) => [`${folder}/${name}`, [...paths, ...common]]);
}

/** The files to compile and link for each program, by a name such as `bin/ls`. */
export const USERLAND_PROGRAMS: Readonly<Record<string, readonly string[]>> = Object.fromEntries([
  ...programsOf("bin"),
  ...programsOf("selftest"),
]);
