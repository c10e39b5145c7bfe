// What `-std=` changes: the macros that say which C this is. The language is the same under all of them.

import { OptionError } from "../support/errors.ts";
import { quoteText } from "../support/text.ts";
import type { PreprocessorOptions } from "./preprocessor/preprocessor.ts";

/** `__STDC_VERSION__`, by the end of a standard's name. C89 has none. */
const VERSIONS = new Map([
  ["89", undefined],
  ["90", undefined],
  ["99", "199901L"],
  ["11", "201112L"],
  ["17", "201710L"],
  ["18", "201710L"],
  ["2x", "202000L"],
  ["23", "202311L"],
]);

export function macrosOfStandard(name: string): Required<Pick<PreprocessorOptions, "defines" | "undefines">> {
  const [, dialect, year] = /^(c|gnu)(\w\w)$/.exec(name) ?? [];
  if (!VERSIONS.has(year)) {
    const known = [...VERSIONS.keys()].map((year) => `c${year}`).join(", ");
    throw new OptionError(`unknown standard ${quoteText(String(name))}; use one of ${known}, or gnu in place of c`);
  }
  const version = VERSIONS.get(year);
  return {
    undefines: ["__STDC_VERSION__"],
    defines: { ...version && { __STDC_VERSION__: version }, ...dialect === "c" && { __STRICT_ANSI__: "1" } },
  };
}
