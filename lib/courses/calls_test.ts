// Each family of calls, under names and numbers that no release has.
import { assertEquals, assertMatch, assertNotEquals } from "@std/assert";
import { compile, type Parts, type RunOptions } from "../../mod.ts";
import { courseProgram, runProgram } from "../../tools/testing/courses.ts";

const PRINTS = ["void PrintInt(int n)", "void PrintString(char *s)"];

function runCourse(prototypes: string[], source: string, options?: RunOptions) {
  const result = runProgram(courseProgram([...PRINTS, ...prototypes], source), options);
  assertEquals(result.stderr, "");
  return result;
}

Deno.test("the console: numbers, characters and lines, each way", () => {
  const { stdout } = runCourse(
    ["int read_num()", "void sys_GetInt(int *n)", "char GetChar(void)", "void PutChar(char c)"]
      .concat("void ReadString(char *s, int size)", "void GetString(char s[], int n)", "void Print(char *s, int len)"),
    `char s[8]; int n;
    int main() {
      PrintInt(read_num()); sys_GetInt(&n); PrintInt(n); PrintInt(read_num()); PutChar(GetChar());
      ReadString(s, 8); PrintString(s); GetString(s, 8); PrintString(s); ReadString(s, 3); PrintString(s);
      Print("xyz", 2); Print("!", 9); GetChar(); PrintInt(GetChar());
    }`,
    { stdin: " -12 7\r\n99999999999\nqone\ntwo\nabc" },
  );
  assertEquals(stdout, "-1270qonetwo\nabxy!-1");
});

Deno.test("a number gets a line where nothing else could part it from the next, and MSG halts", () => {
  const program = courseProgram(
    ["void PrintInt(int)", "void MSG(char *)"],
    'main() { PrintInt(1); MSG("a"); MSG("b"); }',
  );
  const { stdout, outcome } = runProgram(program);
  assertEquals([stdout, outcome], ["1\na\n", "halt"]);
});

Deno.test("nachos cc supplies the console calls, unless the program has its own", () => {
  const source = `#include <stdio.h>
    void PrintChar(char c) { putchar('#'); }
    int main(void) { PrintString("n="); PrintNum(ReadNum() + 1); PrintChar('x'); printf("%d", 5); PutInt(6); }`;
  assertEquals(runProgram(compile(source), { stdin: "41\n" }).stdout, "n=42#56");
  assertEquals(runProgram(compile("int main(void) { PrintNum(1); PrintNum(2); }")).stdout, "12");
});

Deno.test("the second argument of Create and Open means what the prototype says", () => {
  const io = ["int Write(char *b, int n, Id id)", "int Seek(int position, Id id)"];
  const sized = runCourse(
    ["int Create(char *name, int size)", "Id Open(char *name, int type)", ...io],
    `main() { int id = Open("notes", 0); Create("f", 100); PrintInt(Seek(-1, id)); Write("s", 1, id);
      PrintInt(Write("x", 1, Open("notes", 1))); PrintInt(Create("big", 1 << 30)); }`,
  );
  const { size, protection } = sized.disk.stat("f");
  assertEquals([sized.stdout, size, protection, sized.disk.exists("big")], ["4-1-1", 100, 6, false]);
  assertEquals(sized.disk.readTextFile("notes"), "keeps");

  const counted = runCourse(
    ["void Create(char *name, int size)", "Id Open(char *name, int size)", ...io],
    'main() { Create("abcdef", 3); Write("hi", 2, Open("abcx", 3)); }',
  );
  assertEquals(counted.disk.readTextFile("abc"), "hi");
});

Deno.test("directories", () => {
  const { stdout, disk } = runCourse(
    ["MakeDir", "ChangeDirectory", "ListDirectory", "Remove", "CreateFile"].map((name) => `int ${name}(char *name)`),
    `main() { MakeDir("d"); MakeDir("e"); ChangeDirectory("d"); PrintInt(CreateFile("b")); CreateFile("a");
      ListDirectory("."); Remove("/e"); }`,
  );
  assertEquals([stdout, disk.exists("e")], ["0a\nb\n", false]);
});

Deno.test("locks and conditions by id; beside such threads Exit ends one, and the first keeps its stack", () => {
  const program = courseProgram(
    [...PRINTS, "int UserThreadCreate(void f(void *), void *argument)", "Id CreateLock(char *name, int length)"]
      .concat("Id CreateCondition(char *name, int length)", "int Acquire(Id)", "int Release(Id)")
      .concat("int Wait(Id lock, Id cv)", "int Broadcast(Id cv, Id lock)"),
    `Id lock, cv; int turn;
    void work(void *p) {
      Acquire(lock); while (turn != *(int *)p) Wait(lock, cv);
      PrintInt(turn++); Broadcast(cv, lock); Release(lock); Exit(9);
    }
    int main() {
      int i, order[] = {2, 0, 1};
      lock = CreateLock("x", 1); cv = CreateCondition("x", 1);
      if (CreateLock("x", 1) == lock || Broadcast(cv, 77) != -1) return 1;
      for (i = 0; i < 3; i++) UserThreadCreate(work, order + i);
      return 5;
    }`,
  );
  for (let seed = 1; seed <= 5; seed++) {
    const { stdout, status } = runProgram(program, { seed });
    assertEquals([stdout, status], ["012", 5]);
  }
});

Deno.test("semaphores by name are shared among processes, and by a variable within one", () => {
  const calls = [
    ...PRINTS,
    "int CreateSemaphore(char *name, int value)",
    "int Wait(char *name)",
    "int Signal(char *name)",
  ]
    .concat("Id Exec(char *name)");
  const main = courseProgram(
    calls,
    'main() { PrintInt(Wait("go")); PrintInt(CreateSemaphore("go", 0)); Exec("child"); Wait("go"); PrintString("b"); }',
  );
  const child = courseProgram(calls, 'main() { PrintString("a"); Signal("go"); }');
  assertEquals(runProgram(main, { programs: { child } }).stdout, "-10ab");

  const byVariable = ["int sem_init(Id *s, int value)", "int sem_wait(Id *s)", "int sem_post(Id *s)"];
  const source = "Id s; main() { sem_init(&s, 0); sem_post(&s); PrintInt(sem_wait(&s)); sem_wait(&s); }";
  const { stdout, outcome } = runProgram(courseProgram([...PRINTS, ...byVariable], source));
  assertEquals([stdout, outcome], ["0", "deadlock"]);
});

Deno.test("Fork without a function copies the process, and a void Exec beside it never returns", () => {
  const child = compile('int main(void) { PrintString("c"); return 7; }');
  const { stdout } = runCourse(
    [
      "int Fork()",
      "void Exec(char *name)",
      "int Join(Id)",
      "int GetPPID(void)",
      "void Sleep(unsigned)",
      "int GetTime()",
    ],
    `main() { int id = Fork(), then = GetTime();
      if (id == 0) { PrintInt(GetPPID()); Exec("child"); PrintString("returned"); }
      PrintInt(Join(id)); Sleep(1000000); PrintInt(GetTime() - then >= 1000000); }`,
    { programs: { child } },
  );
  assertEquals(stdout, "1c71");
});

Deno.test("Exec passes argv as it is given, and can chain children with a pipe", () => {
  const child = compile(`#include <stdio.h>
    int main(int argc, char **argv) { if (argc) printf("%d%s", argc, argv[0]); else for (int c; (c = getchar()) >= 0;) putchar(c + 1); }`);
  const { stdout } = runCourse(
    ["Id Exec(char *name, int argc, char **argv, int options)", "int Join(Id)"],
    `char *v[] = {"a", "b"};
    main() { Join(Exec("child", 2, v, 1)); Exec("child", 1, v, 2); Join(Exec("child", 0, 0, 4)); PrintInt(Exec("child", 0, 0, 4)); }`,
    { programs: { child } },
  );
  assertEquals(stdout, "2a2b-1");
});

Deno.test("sums, and random numbers that follow from the seed", () => {
  const calls = ["Sub", "Mul", "Div", "Pow"].map((name) => `int ${name}(int a, int b)`).concat("int RandomNum()");
  const source = "main() { PrintInt(Sub(Pow(3, 5), Mul(2, Div(-7, 2)))); PrintInt(Div(1, 0)); PrintInt(RandomNum()); }";
  const [first, again, other] = [1, 1, 2].map((seed) => runCourse(calls, source, { seed }).stdout);
  assertMatch(first, /^249-1\d+$/);
  assertEquals(first, again);
  assertNotEquals(first, other);
});

Deno.test("a handler that replaces a real call serves the course's calls too", () => {
  const calls: Parts["calls"] = () => ({
    handlers: {
      *Write({ memory, standard }, address, size, id) {
        memory.write(address, memory.read(address, size).reverse());
        return yield* standard("Write", address, size, id);
      },
    },
  });
  assertEquals(runCourse([], "main() { PrintInt(123); }", { parts: { calls } }).stdout, "321");
});

Deno.test("calls that are shaped after UNIX's", () => {
  const { stdout } = runCourse(
    ["Id Open(char *name)", "int Lseek(Id fd, int offset, int whence)", "int FileSize(Id id)"]
      .concat("int ThreadCreate(int f, int arg)", "void ThreadExit(void *value)", "int ThreadJoin(Id id, void **value)")
      .concat("int ReadConsole(char *buffer, int size)", "void WriteConsole(char *buffer, int size)"),
    `void twice(int n) { ThreadExit((void *)(2 * n)); }
    main() { int id = Open("notes"); void *value; char line[9];
      PrintInt(Lseek(id, -3, 2)); PrintInt(Lseek(id, 2, 1)); PrintInt(Lseek(id, 0, 3)); PrintInt(FileSize(id));
      PrintInt(ThreadJoin(ThreadCreate((int)twice, 21), &value)); PrintInt((int)value);
      WriteConsole(line, ReadConsole(line, 9)); }`,
    { stdin: "a\nb\n" },
  );
  assertEquals(stdout, "13-14042a\n");
});

Deno.test("Wait for a process is not taken for a semaphore's", () => {
  const { stdout } = runCourse(
    ["Id Exec(char *name, int joinable)", "int Wait(Id pid)", "Id SemCreate(int value)"],
    'main() { SemCreate(0); SemCreate(0); PrintInt(Wait(Exec("child", 1))); }',
    { programs: { child: compile("int main(void) { return 7; }") } },
  );
  assertEquals(stdout, "7");
});
