// What to say about a name that a program uses and nothing defines.

import { CompileError } from "../source/diagnostics.ts";
import { likelyLibraryName, likelyName } from "../source/suggestions.ts";
import type { Library, LinkInput } from "./resolver.ts";

export function undefinedSymbol(
  name: string,
  from: LinkInput,
  inputs: readonly LinkInput[],
  library: Library,
): CompileError {
  const hidden = inputs.find(({ object }) => object.symbols.get(name)?.binding === "local");
  const own = inputs.flatMap(({ object }) => [...object.symbols.keys()].filter((symbol) => !symbol.includes(".")));
  if (name === "main") {
    const slip = likelyName(name, own);
    const advice = hidden ? "; it cannot be static" : slip ? `; is '${slip}' meant to be it?` : "";
    return new CompileError(`undefined symbol 'main': a program needs a function of that name${advice}`);
  }
  const place = from.placeOf(name, "use");
  const problem = `undefined symbol '${name}'${place ? "" : `, used by ${from.name}`}`;
  if (hidden) {
    return new CompileError(`${problem}; the one in ${hidden.name} is static, so only that file can use it`, place);
  }
  const headers = library.libraryHeaders?.() ?? new Map<string, string>();
  if (headers.has(name)) return new CompileError(`${problem}; it needs #include <${headers.get(name)}>`, place);
  const meant = likelyName(name, own) ?? likelyLibraryName(name, headers.keys());
  return new CompileError(
    `${problem}; define it, or add the file that does${meant ? `; did you mean '${meant}'?` : ""}`,
    place,
  );
}
