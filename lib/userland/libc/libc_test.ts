import { assertEquals } from "@std/assert";
import { compile, Disk, run } from "../../../mod.ts";
import { libraryPrograms } from "../../../tools/testing/c_programs.ts";
import { libraryMember } from "./library.ts";
import { librarySources } from "./sources.ts";

function runC(source: Parameters<typeof compile>[0], stdin = "") {
  const disk = Disk.format();
  disk.writeFile("/p", compile(source));
  return run(disk, ["p"], { stdin });
}

for (const [name, files] of libraryPrograms()) {
  Deno.test(`the C library passes the checks in ${name}`, () => {
    const { stdout, stderr } = runC(files);
    assertEquals(stdout + stderr, "done\n");
  });
}

Deno.test("every function that a header declares is in the library, and compiles without a warning", () => {
  const headers = Object.entries(librarySources()).filter(([path]) => path.startsWith("include/"));
  const declared = headers.flatMap(([, text]) => Array.from(text.matchAll(/^\w[\w *]*?(\w+)\(/gm), ([, name]) => name));
  assertEquals(declared.length > 100, true);
  assertEquals(declared.filter((name) => !libraryMember(name)?.object.symbols.has(name)), []);
});

Deno.test("each header stands alone, and may be included twice", () => {
  for (const path of Object.keys(librarySources()).filter((path) => path.startsWith("include/"))) {
    const warnings: string[] = [];
    const line = `#include <${path.slice("include/".length)}>\n`;
    compile(`${line}${line}int main(void) { return 0; }`, { onWarning: ({ message }) => warnings.push(message) });
    assertEquals(warnings, []);
  }
});

Deno.test("stdio mixes with Read and Write, and reads no further than it is asked to", () => {
  const { stdout, stderr, status } = runC(
    `#include <stdio.h>
    #include <syscall.h>
    int main(void) {
      char line[4];
      putchar(getchar());
      Write(line, Read(line, 1, ConsoleInput), ConsoleOutput);
      while (fgets(line, sizeof line, stdin)) printf("[%s]", line);
      fprintf(stderr, "%300d", getchar());
      return dprintf(9, "x");
    }`,
    "abcdefg\nh",
  );
  assertEquals([stdout, stderr, status], ["ab[cde][fg\n][h]", "-1".padStart(300), -1]);
});

Deno.test("scanf leaves the character that ends a number for the next call", () => {
  const source = `#include <stdio.h>
    int main(void) {
      int number, sum = 0;
      while (scanf("%d", &number) == 1) sum += number;
      putchar(getchar());
      printf("%d %d", sum, fscanf(stdin, "%d", &number));
      return ungetc(EOF, stdin) == EOF && getchar() == EOF;
    }`;
  const { stdout, status } = runC(source, "10\n 20-3x\n");
  assertEquals([stdout, status], ["x27 -1", 1]);
});

Deno.test("a failed assertion says where, and ends the program, unless NDEBUG is defined", () => {
  const source = '#include <assert.h>\nint main(int n) {\n assert(n == 1);\n assert(n % 1 && "why"); }';
  const { stderr, status } = runC(source);
  assertEquals([stderr, status], ['main.c:4: assertion failed: n % 1 && "why"\n', 134]);
  assertEquals(runC("#define NDEBUG\n" + source).status, 0);
});
