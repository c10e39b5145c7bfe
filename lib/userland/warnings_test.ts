import { assert, assertEquals } from "@std/assert";
import { parse } from "../cc/parser/declarations.ts";
import { makeDriver } from "./build.ts";
import { librarySources } from "./libc/sources.ts";
import { USERLAND_SOURCES } from "./programs.ts";

Deno.test("the library, its headers, the shell, the utilities and the self-tests are clean under -Wall", () => {
  const sources = { ...librarySources(), ...USERLAND_SOURCES };
  const found: string[] = [];
  const driver = makeDriver({
    readFile: (path) => sources[path],
    includeDirectories: [],
    defines: {},
    warnings: ["-Wall"],
    onWarning: ({ message }) => found.push(message),
  });
  const paths = Object.keys(sources).filter((path) => /\.c$|^include\//.test(path));
  assert(paths.length > 60);
  for (const path of paths) parse(driver.preprocess(driver.open(path)!), driver.options.warn);
  assertEquals(found, []);
});
