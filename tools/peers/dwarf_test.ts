// What -g writes, as binutils and GDB read it.
import { assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { encodeElf } from "../../lib/exe/elf_writer.ts";
import { parseNoff } from "../../lib/exe/noff.ts";
import { compile } from "../../mod.ts";
import { languagePrograms } from "../testing/c_programs.ts";
import { inSandbox } from "../testing/sandbox.ts";

const PROGRAM = `#include <stdio.h>
typedef struct node { struct node *next; unsigned low : 3, high : 7; union { short half; double real; }; } Node;
enum color { RED, GREEN = 5 } color = GREEN;
const Node first = { 0, 5, 99, { .real = 1.5 } };
long long sum(const Node *list, int (*weigh)(const char *, ...)) {
    static int calls = 3;
    long long total = calls++;
    for (const Node *n = list; n; n = n->next) {
        int term = weigh("%d", n->high);
        total += term;
    }
    return total;
}
int main(void) { return sum(&first, printf) + color; }
`;

Deno.test(
  "readelf finds no fault in the DWARF of any language program",
  inSandbox(async (box) => {
    for (const [name, files] of languagePrograms()) {
      for (const optimize of [0, 2] as const) {
        box.write("p.elf", encodeElf(parseNoff(compile(files, { debug: true, optimize }))));
        const { status, stdout, stderr } = await box.sh("mipsel-linux-gnu-readelf --all --debug-dump p.elf");
        assertEquals([status, stderr], [0, ""], name);
        assertMatch(stdout, /DW_AT_name +: main\n/);
      }
    }
  }),
);

Deno.test(
  "GDB reads lines, types, scopes and values from cc --elf",
  inSandbox(async (box) => {
    box.write("p.c", PROGRAM);
    const questions = [
      "info line p.c:9",
      "break sum",
      "ptype Node",
      "whatis sum",
      "p first",
      "p color",
      "p sum::calls",
      "info scope p.c:10",
    ];
    for (const level of ["-O0", "-O2"]) {
      await box.ok("cc", "-g", level, "p.c", "-o", "p", "--elf", "p.elf");
      const { stdout, stderr } = await box.sh(
        `gdb-multiarch -nx -batch p.elf ${questions.map((text) => `-ex '${text}'`).join(" ")}`,
      );
      assertEquals(stderr, "");
      assertMatch(stdout, /^Line 9 of "p.c" starts at address \w+ <sum\+\d+>/m);
      assertMatch(stdout, /^Breakpoint 1 at \w+: file p.c, line 7\./m);
      assertStringIncludes(stdout, "struct node *next;\n    unsigned int low : 3;");
      assertStringIncludes(stdout, "type = long long (const Node *, int (*)(const char *, ...))");
      assertStringIncludes(stdout, " low = 5, high = 99, {half = 0, real = 1.5}}\n$2 = GREEN\n$3 = 3\n");
      assertEquals(stdout.match(/(?<=^Symbol )\w+/gm), ["term", "n", "list", "weigh", "total", "calls"]);
    }
  }),
);
