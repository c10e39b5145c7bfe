import { assert, assertEquals, assertThrows } from "@std/assert";
import { compile, CompileError, type CompileWarning, Disk, OptionError, run } from "../../mod.ts";
import { bytesOf } from "../cc/source/source_file.ts";
import { extentsOf } from "../exe/executable.ts";
import { encodeNoff, parseNoff } from "../exe/noff.ts";
import { viewOf, wordsToBytes } from "../support/bytes.ts";

function runProgram(program: Uint8Array, ...args: string[]) {
  const disk = Disk.format();
  disk.writeFile("/p", program);
  return { ...run(disk, ["p", ...args]), disk };
}

const statusOf = (...args: Parameters<typeof compile>) => runProgram(compile(...args)).status;
const symbolsOf = (source: Parameters<typeof compile>[0]) =>
  parseNoff(compile(source, { symbols: true })).symbols.map(({ name }) => name);

/** Start code in the manner of a course: reorder mode, every stub, and no use for what main returns. */
function courseStart(calls: Record<string, number>) {
  return {
    "syscall.h": Object.entries(calls).map(([name, number]) => `#define SC_${name} ${number}\n`).join("") +
      "#ifndef IN_ASM\nint Create(char *name);\nint Open(char *name);\n#endif\n",
    "start.s": `#define IN_ASM\n#include "syscall.h"
      #define STUB(name) .globl name; .ent name; name: addiu $2,$0,SC_##name; syscall; j $31; .end name
      .text; .align 2; .globl __start
      __start: jal main # main's result isn't used
      move $4,$0; jal Exit
      ${Object.keys(calls).map((name) => `STUB(${name})`).join("\n")}`,
  };
}

const FIRST_CALLS = { Halt: 0, Exit: 1, Exec: 2, Join: 3, Create: 4 };
const WRITES_A_FILE = '#include "syscall.h"\nint main() { Create("f"); return Write("hi", 2, Open("f")); }';

Deno.test("our start code passes argc and argv, and exits with what main returns", () => {
  const program = compile("int main(int argc, char **argv) { return argv[argc] ? -1 : 1000 * argc + argv[2][0]; }");
  assertEquals(runProgram(program, "x", "A").status, 3065);
  assertEquals([parseNoff(program).hasNativeTrailer, parseNoff(program).symbols], [true, []]);
});

Deno.test("our start code makes up an empty argv where the loader passes none", () => {
  const { segments } = parseNoff(compile("int main(int argc, char **argv) { return argv && !argv[0] ? 7 : 1; }"));
  // The first instruction tests $a1. Testing $zero instead takes the path that the original loader leads to.
  const first = viewOf(segments.code.bytes).getUint32(0, true);
  segments.code.bytes.set(wordsToBytes([first & ~(31 << 21)]));
  assertEquals(runProgram(encodeNoff(segments, "native")).status, 7);
});

Deno.test("several files link, with headers found beside them and macros from the caller", () => {
  const files = {
    "src/main.c": '#include "../inc/twice.h"\n#include <top.h>\nint shared; int main() { shared = N; return twice(); }',
    "./inc/twice.h": "int twice(void);",
    "top.h": "",
    "twice.c": "int shared; int twice(void) { return add(shared, shared); }",
    "add.S": ".globl add\nadd: addu $2, $4, $5\n jr $ra",
    "notes.txt": "never read",
  };
  assertEquals(statusOf(files, { defines: { N: 21 } }), 42);
});

Deno.test("only what is reached is linked, and a program's own names win over the library's", () => {
  const source =
    "#include <string.h>\nint unused[9]; void dead() { missing(); } int main(int n, char **v) { return strlen(*v); }";
  assertEquals(symbolsOf(source), ["__start", "main", "strlen", "__on_exit"]);
  assertEquals(
    statusOf({
      "a.c": 'int main() { return Add(1, strlen()) + strcmp("a", "a"); }',
      "b.c": "Add(a, b) { return a - b; } strlen() { return 9; }",
    }),
    -8,
  );
});

Deno.test("a program has no gaps, and reaches globals both near and far", () => {
  const program = compile(`const char text[] = "abcde"; char near = 1, huge[100000]; short far[40000] = {2};
    int main(int n) { huge[n] = text[n]; huge[99999] = near; return huge[1] + huge[99998 + n] + far[n - 1]; }`);
  const extents = extentsOf(parseNoff(program).segments);
  assertEquals(
    extents.slice(1).map(({ address }) => address),
    extents.slice(0, -1).map(({ address, size }) => address + size),
  );
  const disk = Disk.format({ size: "1M" });
  disk.writeFile("/p", program);
  assertEquals(run(disk, ["p"]).status, 98 + 1 + 2);
});

Deno.test("a course's own start code and syscall.h take the place of ours", () => {
  const numberings = [
    ["3.4", 40, { ...FIRST_CALLS, Open: 5, Read: 6, Write: 7 }],
    ["4.1", 52, { Halt: 0, Exit: 1, Exec: 2, ExecV: 14, Create: 4, Open: 6, Write: 8, A: 12, B: 13, C: 15, D: 16 }],
    ["native", 52, { ...FIRST_CALLS, Open: 6, Write: 8 }],
  ] as const;
  for (const [abi, headerSize, calls] of numberings) {
    const program = compile({
      "p.c": '#include <stdio.h>\nint main() { puts("hi"); return 9; }',
      ...courseStart(calls),
    });
    assertEquals([parseNoff(program).abi, viewOf(program).getUint32(8, true)], [abi, headerSize]);
    assertEquals(parseNoff(program).hasNativeTrailer, false, "--abi may correct the guess");
    const { stdout, status } = runProgram(program);
    assertEquals([stdout, status], ["hi\n", 0]);
  }
});

Deno.test("our stub gets another number in a program in which its own means another call", () => {
  const source = 'int main() { Create("f"); Create("g"); Remove("f"); }';
  const { disk } = runProgram(compile({ "p.c": source, ...courseStart({ ...FIRST_CALLS, Open: 5 }) }));
  assertEquals([disk.exists("f"), disk.exists("g")], [false, true]);
});

Deno.test("Create and Open work with the original's one argument, whoever's header and stubs are used", () => {
  const course = courseStart({ ...FIRST_CALLS, Open: 6, Write: 8 });
  const choices: Record<string, string>[] = [
    {},
    { "syscall.h": course["syscall.h"] },
    { "start.s": course["start.s"] },
    course,
  ];
  for (const files of choices) {
    const { disk } = runProgram(compile({ "p.c": WRITES_A_FILE, ...files }));
    assertEquals([disk.readTextFile("/f"), disk.stat("/f").protection], ["hi", 6], Object.keys(files).join());
  }
});

Deno.test("a second argument is passed on, even with no header", () => {
  const { disk } = runProgram(compile('char *name() { return "f"; } int main() { Create(name(), 4); }'));
  assertEquals(disk.stat("/f").protection, 4);
});

Deno.test("a program may define RO and the like itself", () => {
  const warnings: CompileWarning[] = [];
  const source =
    '#define RO 10\n#include "syscall.h"\n#define RW 20\nint main() { int APPEND = 30; return RO + RW + APPEND; }';
  assertEquals([statusOf(source, { onWarning: (warning) => warnings.push(warning) }), warnings], [60, []]);
});

Deno.test("CRLF, a byte-order mark, Latin-1 and GBK all compile, and strings keep their bytes", () => {
  for (const text of ["\xe9t\xe9", "\xd6\xd0\x95\x5c"]) {
    const source =
      `\xef\xbb\xbf#define SAY(s) \\\r\n Write(s, sizeof s - 1, 1)\r\n// ${text}\r\nmain() { SAY("${text}"); }`;
    assertEquals(runProgram(compile({ "p.c": bytesOf(source) })).stdoutBytes, bytesOf(text));
  }
});

Deno.test("the same source gives the same bytes and the same warnings again", () => {
  const compileOnce = () => {
    const warnings: string[] = [];
    const program = compile('int main(void) {\n  return puts("");\n}', {
      onWarning: ({ message }) => warnings.push(message),
    });
    return { program, warnings };
  };
  const first = compileOnce();
  assert(first.warnings[0].startsWith("main.c:2:10: warning: "), first.warnings[0]);
  assertEquals(compileOnce(), first);
});

Deno.test("warnings stop after a hundred", () => {
  const reasons: string[] = [];
  compile("#warning w\n".repeat(500) + "int main(void) {}", { onWarning: ({ reason }) => reasons.push(reason) });
  assertEquals(reasons.slice(99), ["#warning w", "further warnings are not shown"]);
});

Deno.test("the linker's errors point into the source", () => {
  const placeOf = (files: Record<string, string>, reason: string) => {
    const { file, line, column } = assertThrows(() => compile(files), CompileError, reason);
    return [file, line, column];
  };
  assertEquals(placeOf({ "a.c": "int f();\nint main() { return f(); }" }, "undefined symbol 'f'"), ["a.c", 2, 21]);
  assertEquals(placeOf({ "a.c": "main() {}", "b.S": "nop\n jal g" }, "undefined symbol 'g'"), ["b.S", 2, 6]);
  assertEquals(placeOf({ "a.c": "int x = 1;", "b.c": "\nint x = 2;" }, "'x' is defined twice"), ["b.c", 2, 5]);
  assertEquals(placeOf({ "a.c": "" }, "undefined symbol 'main'"), [undefined, undefined, undefined]);
});

Deno.test("compile refuses what is no source", () => {
  assertThrows(() => compile({ "a.h": "" }), OptionError, "nothing to compile");
  assertThrows(() => compile({ "a.c": "", "./a.c": "" }), OptionError, "given twice");
  assertThrows(() => compile(undefined as never), OptionError, "takes a text");
  assertThrows(() => compile({ "a.c": 5 as never }), OptionError, "must be a string");
});
