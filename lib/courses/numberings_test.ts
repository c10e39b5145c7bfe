// How a number gets its meaning, and that it never gets a wrong one.
import { assertEquals, assertMatch, assertStringIncludes, assertThrows } from "@std/assert";
import { compile, CompileError, OptionError, toNoff } from "../../mod.ts";
import { courseFiles, courseProgram, runProgram, stripped } from "../../tools/testing/courses.ts";
import { coffFile } from "../../tools/testing/executables.ts";
import { inSandbox } from "../../tools/testing/sandbox.ts";
import { encodeNoff, parseNoff } from "../exe/noff.ts";
import { concatBytes, viewOf, wordsToBytes } from "../support/bytes.ts";
import { parseCallsFile } from "./aliases.ts";
import { callsOfHeader } from "./header.ts";

const lines = (text: string) => text.split("\n").slice(0, -1);

Deno.test("a call that we do not know, by its name or its arguments, gives -1 and one warning", () => {
  const { status, stderr, disk } = runProgram(courseProgram(
    ["5 int Frob(char *name)", "6 int Remove(int id, int flags)", "7 int SendMessage(char *text)", "8 int Unused()"],
    'main() { return Frob("notes") + Frob("notes") + Remove(1, 2) + SendMessage(""); }',
  ));
  assertEquals([status, disk.exists("notes"), lines(stderr).length], [-4, true, 3]);
  assertMatch(stderr, /know Frob.*\n.*Remove\(int id, int flags\).*\n.*SendMessage needs a network/);
});

Deno.test("a stub that takes its number from our header makes that call, whatever its label", () => {
  const stubs = Object.entries({ Say: "Write", creat: "Open", Quit: "Exit" });
  const start = `#include <syscall.h>
    #define STUB(label, number) .globl label; label: li $v0, number; syscall; jr $ra
    .globl __start; __start: jal main; move $a0, $v0; j Quit
    ${stubs.map(([label, call]) => `STUB(${label}, SC_${call})`).join("\n")}`;
  const main = 'main() { Say("a", 1, 1); return creat("notes", 1); }';
  const { stdout, stderr, status } = runProgram(compile({ "start.S": start, "main.c": main }));
  assertEquals([stdout, stderr, status], ["a", "", 3]);
  const own = start.replace("#include <syscall.h>", "#define SC_Exit 1\n#define SC_Open 6\n#define SC_Write 8");
  const program = compile({ "start.S": own, "main.c": main });
  assertMatch(runProgram(program).stderr, /does not know Say.*if it is our Write, give --abi native/);
  assertEquals(runProgram(program, { abi: "native" }).stdout, "a");
});

Deno.test("under the calls of 3.4 as they come, Exit ends every thread", () => {
  const original = ["Id Exec(char *)", "int Join(Id)", "void Create(char *)", "Id Open(char *)"]
    .concat("int Read(char *, int, Id)", "void Write(char *, int, Id)", "void Close(Id)", "void Fork(void (*)())");
  const source = "void spin() { for (;;); } main() { Fork(spin); Exit(3); }";
  const outcomes = [original, [...original, "void PrintInt(int)"]]
    .map((calls) => runProgram(courseProgram(calls, source), { maxTicks: 100_000 }).outcome);
  assertEquals(outcomes, ["exit", "tick-limit"]);
});

Deno.test("names have any prefix and case, and a trace shows the course's own", () => {
  const calls = ["void os_Halt()", "void os_Exit(int)", "5 Id os_OPEN(char *name)", "11 void os_print_int(int)"];
  const program = compile({
    ...courseFiles(calls),
    "p.c": '#include "syscall.h"\nmain() { os_print_int(os_OPEN("notes")); }',
  });
  const { stdout, stderr } = runProgram(program, { trace: "f" });
  assertEquals(stdout, "3\n");
  assertStringIncludes(stderr, 'os_OPEN("notes") = 3');
});

Deno.test("the C library keeps working whichever of its numbers a course has taken", () => {
  const { stdout, disk } = runProgram(courseProgram(
    ["8 int Remove(char *name)", "15 int Write(char *b, int n, Id id)", "213 void PrintInt(int)", "16384 int Frob()"],
    `int printf(); void *malloc(), *fopen();
    main() { printf("%d", malloc(10) != 0); Write("w", 1, 1); PrintInt(fopen("notes", "r") != 0); }`,
  ));
  assertEquals([stdout, disk.exists("notes")], ["1w1\n", true]);
});

Deno.test("a function that nobody defines is still an error, unless it is a console call", () => {
  for (const call of ['print("x")', "Acquire(1)", "PrintInt(1, 2)"]) {
    assertThrows(() => compile(`int main(void) { ${call}; }`), CompileError, "undefined symbol");
  }
});

const SHUFFLED = ["void Halt()", "void Exit(int)", "5 Id Open(char *name)", "8 void PrintInt(int)", "30 int Frob()"];
const shuffled = () =>
  compile({ ...courseFiles(SHUFFLED), "p.c": '#include "syscall.h"\nmain() { PrintInt(Open("notes")); return 2; }' });

Deno.test("a binary that fits no numbering is told so once and harms nothing; its header makes it run", () => {
  const bare = runProgram(stripped(shuffled()));
  assertEquals([bare.stdout, bare.status, bare.disk.exists("notes")], ["", 2, true]);
  assertMatch(bare.stderr, /^nachos: main: .*fit no numbering.*syscall\.h\n$/);

  const { stdout, stderr } = runProgram(stripped(shuffled()), { abi: { header: courseFiles(SHUFFLED)["syscall.h"] } });
  assertEquals([stdout, stderr], ["3\n", ""]);
});

Deno.test("a binary that only adds to a release keeps the release's calls", () => {
  const calls = "Exec Join Create Open Read Write Close Fork Yield Extra".split(" ").map((name) => `int ${name}()`);
  const { stdout, stderr } = runProgram(stripped(courseProgram(calls, 'main() { Write("w", 1, 1); }'), "3.4"));
  assertEquals(stdout, "w");
  assertMatch(stderr, /^nachos: main: .*its calls 11 give -1.*\n$/);
});

Deno.test("a header is read through its guards, typedefs and spellings", () => {
  const header = `#ifndef H\n#define H\n#include "absent.h"\n#define BASE 20
    #define syscallCreate 4\n#define SYScall_Time (BASE + 1)\n#define SC_FORK 0x9 /* é */\n#define SC_Bare 7
    #ifdef USER_SIDE\ntypedef void (*Work)(void);\nint creat(const char *name) __attribute__((pure));
    #ifdef OTHER\nint Fork(void);\n#endif\nunsigned os_GetTime(void);\n#endif
    #ifndef OTHER\nvoid Fork(void (*f)());\n#endif\n#endif`;
  assertEquals(callsOfHeader(header, "h").map(({ number, name, signature }) => `${number} ${name} ${signature}`), [
    "4 creat int(text name)",
    "21 os_GetTime int()",
    "9 Fork void(function f)",
    "7 Bare undefined",
  ]);
  assertThrows(() => callsOfHeader("int x;", "h"), OptionError, "h numbers no calls");
  assertThrows(() => callsOfHeader("#if 1", "h"), OptionError, "h is no C header");
});

Deno.test("a teacher maps a name onto a known call, or gives it a handler", () => {
  const program = courseProgram(
    ["void Say(char *s)", "int Emit(int size, char *text)", "int Twice(int n)"],
    'main() { Say("a"); Emit(2, "bcd"); return Twice(4); }',
  );
  const calls = parseCallsFile("\ufeff# ours\r\nSay = PrintString\r\n\r\nemit = Write($2, $1, 1) # out\r\n", "f");
  const { stdout, status } = runProgram(program, { calls: { ...calls, Twice: ({ args }) => 2 * args[0] } });
  assertEquals([stdout, status], ["abc", 8]);
  const wrong = [["\nA B", "f:2: expected"], ["A = Nope", "no call that"], ["A = Write($1)", "does not take 1"]]
    .concat([["A = Write($5)", "$1 to $4"], ["A = Halt\na = Halt", "given twice"]]);
  for (const [text, message] of wrong) assertThrows(() => parseCallsFile(text, "f"), OptionError, message);
});

const JAVA = ["void halt()", "void exit(int)", "int exec(char *file, int argc, char *argv[])", "int join(int, int *)"]
  .concat("int creat(char *)", "int open(char *)", "int read(int, void *, int)", "int write(int, void *, int)")
  .concat("int close(int)", "int unlink(char *)");

Deno.test("the Java Nachos's calls have their own orders and results, by name and as 5.0j", () => {
  const java = (source: string) => compile({ ...courseFiles(JAVA), "p.c": `#include "syscall.h"\n${source}` });
  const programs = {
    main: java(`char got[9]; int status;
      main() { int id = open("notes");
        write(1, got, read(id, got, 9));
        if (close(id) != 0 || write(creat("notes"), "n", 1) != 1 || creat("f") < 0 || unlink("f") != 0) return 1;
        if (join(exec("child", 0, 0), &status) != 1 || status != 139) return 2;
        return 10 + join(exec("child", 1, (char *[]){"x"}), &status); }`),
    child: java("main(int argc) { halt(); return argc ? *(int *)-4 : 139; }"),
  };
  const bare = { main: stripped(programs.main), child: stripped(programs.child) };
  for (const options of [{ programs }, { programs: bare, abi: "5.0j" as const }]) {
    const { stdout, status, disk } = runProgram(programs.main, options);
    assertEquals([stdout, status, disk.readTextFile("notes"), disk.exists("f")], ["keep", 10, "n", false]);
  }
});

Deno.test("a COFF file of the Java Nachos is known by its entry and its stubs", () => {
  const stubs = JAVA.flatMap((_, number) => [0x24020000 | number, 0xc, 0x03e00008, 0]);
  const jal = (call: number) => 0x0c000000 | 7 + 4 * call;
  // open("notes"), and exit with what that gives. The first word is illegal.
  const text = [0xfc000000, jal(5), 0x24040400, jal(1), 0x00402021, 0, 0, ...stubs];
  const file = coffFile([
    { name: ".text", address: 0, words: text },
    { name: ".data", address: 0x400, words: [0x65746f6e, 0x73] },
    { name: ".scommon", address: 0x408, words: [0] },
  ]);
  viewOf(file).setUint32(36, 4, true);
  const { status, disk } = runProgram(toNoff(file));
  assertEquals([parseNoff(toNoff(file)).abi, status, disk.exists("notes")], ["5.0j", 3, true]);
});

Deno.test("a trailer of the first release gives its numbering by a code", () => {
  const { segments } = parseNoff(shuffled());
  const program = concatBytes([encodeNoff(segments, "native"), wordsToBytes([0x4c52544e, 3, 0])]);
  const { stderr, disk } = runProgram(program, { trace: "u" });
  assertMatch(stderr, / Open\("notes"\) = 3\n/);
  assertEquals(disk.exists("notes"), true);
});

Deno.test(
  "--abi takes a header and --calls a file, and object files keep their prototypes",
  inSandbox(async (box) => {
    const files = courseFiles([...SHUFFLED, "9 int Create(char *name, int size)"]);
    for (const [name, text] of Object.entries(files)) box.write(name, text);
    box.write("p.c", '#include "syscall.h"\nmain() { PrintInt(Create("f", 99)); PrintInt(Frob()); return 0; }');
    box.write("calls", "Frob = GetPid\n");
    await box.ok("cc", "-c", "p.c", "start.S");
    assertEquals(await box.ok("cc", "--run", "--calls", "calls", "start.o", "p.o"), "1\n1\n");
    box.write("bare", stripped(shuffled()));
    await box.ok("mkfs");
    await box.ok("put", "bare", "/");
    assertEquals((await box.run(["run", "--abi", "syscall.h", "bare"])).stdout, "-1\n");
    assertMatch((await box.run(["run", "--abi", "p.c/", "bare"])).stderr, /p\.c/);
  }),
);
