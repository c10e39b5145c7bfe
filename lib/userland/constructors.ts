// Functions that run before and after `main`. Their addresses are in sections called .init_array and .fini_array, or
// .init_array.PRIORITY. A program that has any gets a few lines of C between its start code and `main`, so that the
// others pay nothing.

import { Driver } from "../cc/driver.ts";
import type { LinkInput } from "../cc/linker/resolver.ts";
import { SourceFile } from "../cc/source/source_file.ts";
import { WORD } from "../cc/syntax/types.ts";

const LIST = /^\.(init|fini)_array(?:\.(\d+))?$/;
const LAST_PRIORITY = 65535;
const WRAPPER = "__construct";

export function hasConstructors({ object }: LinkInput): boolean {
  return object.sections.some(({ name }) => LIST.test(name));
}

/** Gives the inputs to link, with the start code first. */
export function withConstructors(start: LinkInput, others: readonly LinkInput[]): LinkInput[] {
  const entries: { name: string; priority: number; isDestructor: boolean }[] = [];
  const inputs = [start, ...others].map((input) => {
    const lists = input.object.sections.filter(({ name }) => LIST.test(name));
    if (lists.length === 0) return input;
    const symbols = new Map(input.object.symbols);
    for (const section of lists) {
      const [, kind, priority = LAST_PRIORITY] = LIST.exec(section.name)!;
      for (let offset = 0; offset + WORD <= section.size; offset += WORD) {
        const name = `__${kind}_${entries.length}`;
        symbols.set(name, { binding: "global", section, offset });
        entries.push({ name, priority: Number(priority), isDestructor: kind === "fini" });
      }
    }
    return { ...input, object: { ...input.object, symbols } };
  });
  if (entries.length === 0) return inputs;

  // `atexit` runs the last first, which is the order that destructors want.
  entries.sort((a, b) => Number(b.isDestructor) - Number(a.isDestructor) || a.priority - b.priority);
  const steps = entries.map(({ name, isDestructor }) =>
    `extern void (*${name})(); ${isDestructor ? `__atexit(${name})` : `${name}(argc, argv)`};`
  );
  const text = `int main(), __atexit(); int ${WRAPPER}(int argc, char **argv) { ${
    steps.join(" ")
  } return main(argc, argv); }`;
  const none = () => undefined;
  const driver = new Driver({ readFile: none, includeDirectories: [], standardHeader: none, defines: {}, warn: none });
  const aliases = new Map([...start.aliases ?? [], ["main", WRAPPER]]);
  return [{ ...inputs[0], aliases }, ...inputs.slice(1), driver.translate(new SourceFile("<constructors>", text))];
}
