import { assert, assertEquals } from "@std/assert";
import { equalBytes } from "../../lib/support/bytes.ts";
import { PROGRAM_NAMES } from "../../lib/userland/compiled_programs.ts";
import { librarySources } from "../../lib/userland/libc/sources.ts";
import { bundledProgram } from "../../lib/userland/system.ts";
import { compile, Disk } from "../../mod.ts";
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
    const source = wholeLibrary(), url = (path: string) => JSON.stringify(import.meta.resolve(`../../${path}`));
    box.write(
      "built.ts",
      `import { compile, Disk } from ${url("mod.ts")};
      import * as programs from ${url("lib/userland/compiled_programs.ts")};
      import { precompiledMember } from ${url("lib/userland/libc/precompiled.ts")};
      if (!precompiledMember("libc/malloc.c -g") || /makeDriver/.test(programs.compiledProgram)) throw "no stand-ins";
      Deno.writeFileSync("system", Disk.format({ system: true }).bytes());
      Deno.writeFileSync("whole", compile(${JSON.stringify(source)}));
      Deno.writeFileSync("debugged", compile(${JSON.stringify(source)}, { debug: true }));
      programs.PROGRAM_NAMES.forEach((name, index) => Deno.writeFileSync("" + index, programs.compiledProgram(name)));`,
    );
    runProgram(Deno.execPath(), ["run", "-A", precompiledImportsFlag(box.folder), "built.ts"], { cwd: box.folder });

    const fresh: [string, Uint8Array][] = [
      ["system", Disk.format({ system: true }).bytes()],
      ["whole", compile(source)],
      ["debugged", compile(source, { debug: true })],
      ...PROGRAM_NAMES.map((name, index): [string, Uint8Array] => [`${index}`, bundledProgram(name)]),
    ];
    assert(box.read("whole").length > 50_000);
    assertEquals(fresh.filter(([file, bytes]) => !equalBytes(box.read(file), bytes)).map(([file]) => file), []);
  }),
);
