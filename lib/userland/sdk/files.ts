// What `nachos sdk` writes out: every C source that the executable holds, and what GCC needs to build them.

import { librarySources } from "../libc/sources.ts";
import { USERLAND_PROGRAMS, USERLAND_SOURCES } from "../programs.ts";
import linkScript from "./nachos.ld" with { type: "text" };
import rules from "./rules.mk" with { type: "text" };

/** Each file's text, by its path. */
export function sdkFiles(): Readonly<Record<string, string>> {
  const programs = Object.entries(USERLAND_PROGRAMS).map(([name, paths]) => {
    const objects = paths.map((path) => `build/objects/${path}.o`).join(" ");
    return `\nall: build/${name}\nbuild/${name}: ${objects} $(RUNTIME)\n\t$(link)\n`;
  });
  const library = Object.keys(librarySources()).filter((path) => /^libc\/.*\.[cS]$/.test(path));
  const list = library.map((path) => ` \\\n\t${path}`).join("");
  const Makefile = rules.replace("LIBRARY_SOURCES =", `$&${list}`) + programs.join("");
  return { Makefile, "nachos.ld": linkScript, ...librarySources(), ...USERLAND_SOURCES };
}
