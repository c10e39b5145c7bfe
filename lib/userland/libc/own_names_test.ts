// A program may have any name of its own, beside the few basic ones, whatever the headers and the library have.
import { assert, assertEquals, assertThrows } from "@std/assert";
import { compile, CompileError } from "../../../mod.ts";
import { runC } from "../../../tools/testing/c_programs.ts";
import { libraryHeaders } from "./declared_names.ts";
import { libraryMember } from "./library.ts";
import { librarySources } from "./sources.ts";

const SMALL_HEADERS = Object.entries(librarySources()).filter(([, text]) => text.includes("#ifndef _SMALL_HEADERS"))
  .map(([path, text]) => ({ name: path.slice("include/".length), optional: text.split("_SMALL_HEADERS")[1] }));

/** Ways to have a name. In each, main gives 7. `@` is where the header is included. */
const WAYS: readonly string[] = [
  "@ int NAME(char a, char b, char c, char d, char e) { return a + e; } int main() { return NAME(3, 0, 0, 0, 4); }",
  "@ static short NAME[2] = {1, 7}; int main() { return NAME[1]; }",
  "short NAME = 7; @ int main() { return NAME; }",
  "@ char first, *NAME; int main() { NAME = &first; *NAME = 7; return first; }",
  "@ typedef struct { char c[7]; } NAME; int main() { NAME it; return sizeof it; }",
  "@ enum { SIX = 6, NAME }; int main() { return NAME; }",
  "@ #define NAME 7\n int main() { return NAME; }",
  "#define NAME 7 @ int main() { return NAME; }",
  "#define NAME mine @ short mine = 7; int main() { return mine; }",
  "#define NAME(a, b, c, d, e) e @ int main() { return NAME(0, 0, 0, 0, 7); }",
  "@ int main() { return NAME(3, 0, 0, 0, 4); }\n NAME(a, b, c, d, e) { return a + e; }",
  "@ int main() { int one = 1, NAME = 6; return one + NAME; }",
  "@ int twice(int NAME) { return 2 * NAME; } int main() { return twice(3) + 1; }",
  "@ struct pair { char *other; short NAME; } it = {0, 7}; int main() { return it.NAME; }",
  "@ int seven() { return 7; } int (*NAME)() = seven; int main() { return (*NAME)(); }",
  "@ #define MAKE(name) char name = 7;\n MAKE(NAME) int main() { return NAME; }",
  "@ int main() { extern char NAME; return NAME; }\n char NAME = 7;",
  "@ int main() { goto NAME; return 0;\n NAME: return 7; }",
];

const OPTIONAL_NAMES: readonly (readonly [name: string, header: string])[] = SMALL_HEADERS.flatMap((header) =>
  [...libraryHeaders().keys()].filter((name) =>
    new RegExp(`#define ${name}\\b|^[^#/(]*\\b${name}[(,;]`, "m").test(header.optional)
  ).map((name) => [name, header.name] as const)
);

Deno.test("a program's own declaration of an optional name wins over the header's", () => {
  assert(OPTIONAL_NAMES.length > 120);
  const kinds = ["errno", "getline", "int64_t", "SEEK_SET", "INT64_C"];
  OPTIONAL_NAMES.forEach(([name, header], index) => {
    for (const way of kinds.includes(name) ? WAYS : index % 3 === 0 ? [WAYS[index % WAYS.length]] : []) {
      const source = way.replace("@", `\n#include <${header}>\n`).replaceAll("NAME", name);
      assertEquals(runC(source).status, 7, source);
    }
  });
});

Deno.test("a program with names of its own still has the rest of the library, which does not call them", () => {
  const warnings: string[] = [];
  const source = `#define mode 3
    #include <errno.h>
    #include <math.h>
    #include <stdio.h>
    #include <stdlib.h>
    #include <string.h>
    enum { SEEK_SET = 5, BUFSIZ };
    int errno = 40, Open, Seek, strtod, strerror, ftell;
    int getline(char line[], int limit) { return line[0] + limit; }
    void getdelim(void) { abort(); }
    double floor(double x) { return 2 * x; }
    int main(void) {
      FILE *file = fopen("f", "w+");
      fprintf(file, "%g %g %g", atof("1.5"), floorf(1.5), floor(1.5));
      fseek(file, -1, SEEK_CUR);
      if (!fopen("none", "r")) perror("none");
      rewind(file);
      for (int c; (c = getc(file)) != EOF;) putchar(c);
      return errno + getline("", mode) + BUFSIZ;
    }`;
  compile(source, { onWarning: ({ message }) => warnings.push(message) });
  const { stdout, stderr, status } = runC(source);
  assertEquals([stdout, stderr, status, warnings], ["1.5 1 3", "none: no such file\n", 49, []]);
});

Deno.test("what a program provides in case the headers lack it is its own", () => {
  const sources = [
    "#ifndef PATH_MAX\n#define PATH_MAX 7\n#endif\nint main() { return PATH_MAX; }",
    "#if !defined(SEEK_SET)\n#define SEEK_SET 0\nint n = 7;\n#endif\nint main() { return n; }",
    "#ifndef INT64_MAX\ntypedef struct { int low, high; } int64_t;\n#endif\nint64_t n = {7}; int main() { return n.low; }",
    "#ifndef BUFSIZ\nenum { BUFSIZ = 7 };\n#endif\nint main() { return BUFSIZ; }",
    "#if !defined(L_tmpnam)\nconst int L_tmpnam = 7;\n#endif\nint main() { return L_tmpnam; }",
    "#ifndef BUFSIZ\n#error none\n#endif\nchar line[BUFSIZ]; int main() { return sizeof line - 505; }",
    "#ifdef LLONG_MAX\nint main() { return 7 * (LLONG_MAX > 0); }\n#endif",
  ];
  const headers = "#include <limits.h>\n#include <stdint.h>\n#include <stdio.h>\n";
  for (const source of sources) assertEquals(runC(headers + source).status, 7, source);
});

Deno.test("a file's own alloca is the one that it calls", () => {
  assertEquals(runC("int alloca(int n) { return n + 1; } int main(void) { return alloca(6); }").status, 7);
});

Deno.test("a function of another file is called as that file defines it", () => {
  const files = {
    "main.c": "#include <stdio.h>\nint main(void) { return remove(3, 4) + rewind(); }",
    "list.c": "int remove(int a, int b) { return a + b; } int rewind(void) { return 10; }",
  };
  assertEquals(runC(files).status, 17);
});

Deno.test("a macro from the command line is the program's own", () => {
  const source = `#include <stdio.h>
    _Static_assert(BUFSIZ == 7 && path == 1, "");
    short mine;
    int main(void) { return getline; }`;
  const warnings: string[] = [];
  const defines = { BUFSIZ: "7", path: "1", getline: "mine" };
  compile(source, { defines, onWarning: ({ message }) => warnings.push(message) });
  assertEquals(warnings, []);
});

Deno.test("old code may declare errno and the library's functions for itself", () => {
  const source = `#include <errno.h>
    #include <stdio.h>
    extern int errno;
    FILE *fopen();
    int main(void) { return fopen("none", "r") ? 0 : errno; }`;
  assertEquals(runC(source).status, 2);
});

Deno.test("a mistake in using the library is not taken for a name of the program's own", () => {
  const mistakes = {
    'FILE *f = fopen("a");': "fopen",
    "char text[2 * BUFSIZ] = {BUFSIZ, SEEK_SET}, other = oops;": "oops",
    'int n = 2 * remove("a", "b");': "remove",
    "ssize_t n = oops;": "oops",
    "double d = oops; } double other(void) {": "oops",
  };
  for (const [line, culprit] of Object.entries(mistakes)) {
    assertThrows(
      () => compile(`#include <stdio.h>\n#include <stdlib.h>\nint main(void) { ${line} }`),
      CompileError,
      `'${culprit}'`,
    );
  }
});

/** A program's definition of one of these serves the library too. */
const BASIC =
  /^(mem(chr|cmp|cpy|move|set)|str(n?(cat|cmp|cpy)|r?chr|len|c?spn|pbrk)|(m|re)alloc|free|abs|abort|atoi|is[a-z]+|tolower|f(put[cs]|getc)|ungetc|(v[sd]n?|[fs])printf|Read|Write|Sbrk|Exit|Create|Open|main)$/;

Deno.test("the library calls only reserved names and basic ones", () => {
  const names = [...libraryHeaders().keys()].flatMap((name) => [name, `__${name}`]);
  const members = new Set(names.flatMap((name) => libraryMember(name)?.object ?? []));
  const calls = new Set<string>();
  for (const { sections, symbols } of members) {
    for (const { value: { symbol } } of sections.flatMap(({ relocations }) => relocations)) {
      if (symbol === undefined || symbols.get(symbol)?.binding === "local") continue;
      if (symbol.startsWith("__")) members.add(libraryMember(symbol)!.object);
      else calls.add(symbol);
    }
  }
  assert(calls.has("malloc"));
  assertEquals([...calls].filter((name) => !BASIC.test(name)), []);
});
