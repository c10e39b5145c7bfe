import { assert, assertEquals } from "@std/assert";
import { equalBytes } from "../../lib/support/bytes.ts";
import { PROGRAM_NAMES } from "../../lib/userland/compiled_programs.ts";
import { librarySources } from "../../lib/userland/libc/sources.ts";
import { inheritedImportsFlag } from "../imports.ts";
import { inSandbox } from "../testing/sandbox.ts";
import { runProgram } from "./executable.ts";
import { precompiledImportsFlag } from "./precompiled.ts";

/** A program that links every function that a header declares. */
function wholeLibrary(): string {
  const headers = Object.entries(librarySources()).filter(([path]) => path.startsWith("include/"));
  const names = headers.flatMap(([, text]) => Array.from(text.matchAll(/^\w[\w *]*?(\w+)\(/gm), ([, name]) => name));
  const includes = headers.map(([path]) => `#include <${path.slice("include/".length)}>\n`).join("");
  return `${includes}void *all[] = {${names.map((name) => `(void *)${name}`)}};
    int main(int argc, char **argv) { double x; scanf("%lf", &x); printf("%f %p", x / argc, all[argc]); }`;
}

Deno.test(
  "the precompiled system, self-tests and library give the same bytes as fresh ones",
  inSandbox((box) => {
    const source = wholeLibrary(), url = (path: string) => JSON.stringify(new URL(`../../${path}`, import.meta.url));
    box.write(
      "build.ts",
      `import { compile, Disk } from ${url("mod.ts")};
      import * as programs from ${url("lib/userland/compiled_programs.ts")};
      import { precompiledMember } from ${url("lib/userland/libc/precompiled.ts")};
      const [side] = Deno.args, save = (name, bytes) => Deno.writeFileSync(side + "-" + name, bytes);
      const standIns = [!!precompiledMember("libc/malloc.c -g"), !/makeDriver/.test(programs.compiledProgram)];
      if (standIns.some((isOne) => isOne !== (side === "built"))) throw "the wrong modules for " + side;
      save("system", Disk.format({ system: true }).bytes());
      save("whole", compile(${JSON.stringify(source)}));
      save("debugged", compile(${JSON.stringify(source)}, { debug: true }));
      programs.PROGRAM_NAMES.forEach((name, index) => save(index, programs.compiledProgram(name)));`,
    );
    // Each side has a process of its own, since this one may itself run on the stand-ins.
    const sides = { built: precompiledImportsFlag(box.folder), fresh: inheritedImportsFlag() };
    for (const [side, imports] of Object.entries(sides)) {
      runProgram(Deno.execPath(), ["run", "-A", imports, "build.ts", side], { cwd: box.folder });
    }

    const names = ["system", "whole", "debugged", ...PROGRAM_NAMES.keys()];
    assert(box.read("fresh-whole").length > 50_000);
    assertEquals(names.filter((name) => !equalBytes(box.read(`built-${name}`), box.read(`fresh-${name}`))), []);
  }),
);
