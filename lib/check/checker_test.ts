import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { compile, Disk, type Finding, run, type RunOptions, sweep } from "../../mod.ts";
import { falseAlarms, HARMLESS_PARTS } from "../../tools/soak/false_alarms.ts";

const HEADERS =
  ["stdio", "stdlib", "string", "setjmp", "errno", "nachos"].map((name) => `#include <${name}.h>\n`).join("") +
  "#line 1\n";
const BUILDS = [{ debug: true, optimize: 0 }, { debug: true }, {}] as const;

function checked(text: string, build: object = BUILDS[0], options: RunOptions = {}) {
  return run(Disk.format(), ["p"], { programs: { p: compile(HEADERS + text, build) }, check: true, ...options });
}

const linesOf = ({ places }: Finding) => places.map(({ frame }) => frame.line);

/** Each with its kind, words of its message, and the lines of its places. */
const MISTAKES: [string, Finding["kind"], string, number[]][] = [
  [
    "struct s { int a, b; } *volatile p;\nint main(void) { return p->b; }",
    "null",
    "read through a null pointer (offset 4)",
    [2],
  ],
  ['char *volatile p;\nint main(void) {\nstrcpy(p, "x");\nreturn 0; }', "null", "write through a null pointer", [3]],
  [
    "struct s { int a; char text[8]; } *volatile p;\nint main(void) { return Write(p->text, 8, 1); }",
    "null",
    "a system call's read through a null pointer (offset 4)",
    [2],
  ],
  ["void (*volatile f)(void);\nint main(void) {\nf();\nreturn 0; }", "null", "call through a null pointer", [3]],
  [
    'int main(void) {\nchar *p = malloc(5);\nstrcpy(p, "hello");\nreturn 0; }',
    "heap-overrun",
    "past the end of a block of 5 bytes",
    [3, 2],
  ],
  [
    "int main(void) {\nvolatile int *p = calloc(4, 4);\nreturn p[-1]; }",
    "heap-overrun",
    "before the start of a block of 16",
    [3, 2],
  ],
  ["int main(void) {\nvolatile char *p = malloc(2000);\nreturn p[2000]; }", "heap-overrun", "(offset 2000)", [3, 2]],
  [
    "int main(void) {\nchar *p = malloc(3);\nWrite(p, 4, 1);\nreturn 0; }",
    "heap-overrun",
    "a system call's read of 4 bytes",
    [3, 2],
  ],
  [
    "int main(void) {\nvolatile int *p = malloc(8);\nfree((int *)p);\nreturn p[1]; }",
    "use-after-free",
    "in a freed block of 8",
    [4, 2, 3],
  ],
  [
    'int main(void) {\nvolatile char *p = strdup("a");\nchar *q = realloc((char *)p, 99);\n*p = *q; }',
    "use-after-free",
    "write",
    [4, 2, 3],
  ],
  ["int main(void) {\nchar *p = malloc(8);\nfree(p);\nfree(p);\nreturn 0; }", "double-free", "free already", [4, 2, 3]],
  ["int main(void) {\nchar *p = malloc(80);\nfree(p + 16);\nreturn 0; }", "wild-free", "16 bytes into a block", [3, 2]],
  ["int main(void) {\nint a; void *volatile p = &a;\nfree(p);\nreturn 0; }", "wild-free", "did not come from malloc", [
    3,
  ]],
  [
    'const char *volatile text = "a rather long name for a buffer";\nvoid greet(void) { char b[8];\nstrcpy(b, text);\nputs(b); }\n' +
    "void (*volatile f)(void) = greet; int main(void) { char room[64]; f(); return Getcwd(room, 64); }",
    "smashed-return",
    "return address was overwritten",
    [4, 3],
  ],
];

Deno.test("each memory error ends its process where it is made, however the program was built", () => {
  for (const [text, kind, words, lines] of MISTAKES) {
    for (const build of BUILDS) {
      const { outcome, status, findings = [], stderr, leaks } = checked(text, build);
      assertEquals(
        [outcome, status, findings.map((one) => one.kind), leaks],
        ["fault", 133, [kind], []],
        text + stderr,
      );
      assertStringIncludes(stderr, words);
      assertEquals(linesOf(findings[0]), "debug" in build ? lines : lines.map(() => undefined), text + stderr);
    }
  }
});

Deno.test("a leak is a notice, and a block that can still be reached is none", () => {
  const { status, findings, stderr } = checked(`struct node { struct node *next; } *kept;
    void lose(void) { struct node *a = malloc(12);
      a->next = malloc(20); }
    int main(void) { kept = malloc(4); kept->next = malloc(4); lose(); lose(); fopen("f", "w"); return 7; }`);
  assertEquals([status, findings!.map(linesOf)], [7, [[3, 2]]]);
  assertStringIncludes(stderr, "leak: 64 bytes in 4 blocks");
});

Deno.test("a sound run is the same with and without it", () => {
  const text = `jmp_buf back; int lock; char *shared;
    void deep(int n) { char b[40]; memset(b, n, sizeof b); if (n == 0) longjmp(back, 1); deep(n - 1); puts(b); }
    void work(int n) {
      for (int i = 0; i < 20; i++) {
        char *p = realloc(calloc(i, n), 3 * i + 1); memset(p, 1, 3 * i + 1); free(p); free(memset(aligned_alloc(64, 64), 0, 64));
        printf("%d", rand() < 0); fprintf(stderr, "%s", ""); fopen("absent", "r");
        LockAcquire(lock); shared[i]++; LockRelease(lock);
      }
    }
    int main(void) {
      char *own = Sbrk(13); shared = calloc(20, 1); memset(own, 1, 13); lock = LockCreate();
      if (!setjmp(back)) deep(9);
      if (realloc(shared, 1 << 29)) return 1;
      int a = ThreadStart(work, 1), b = ThreadStart(work, 2); work(3); ThreadJoin(a); ThreadJoin(b);
      int child = ProcessFork(), last = shared[19];
      free(shared);
      return child ? Join(child) : last;
    }`;
  for (const build of BUILDS) {
    for (const seed of [1, 2]) {
      const { findings, ...result } = checked(
        text.replace("rand() < 0", "debug" in build ? "rand() < 0" : "0"),
        build,
        { seed },
      );
      const plain = checked(text.replace("rand() < 0", "debug" in build ? "rand() < 0" : "0"), build, {
        seed,
        check: false,
      });
      assertEquals([findings, result.stderr, result.status], [[], "", 3]);
      assertEquals(result, plain);
    }
  }
});

Deno.test("the shell, the utilities and the self-tests that mean no harm raise no alarm", () => {
  for (let seed = 0; seed < HARMLESS_PARTS.length - 1; seed++) falseAlarms.run(seed);
});

const THREADS = (first: string, second: string, setUp = "") =>
  `int data, id, ends[2]; volatile int flag; char pair[2]; struct box { int n; volatile int done; struct box *next; } *box; void *any; struct row { int n; volatile int at[]; } *row;
  void other(void) { ${first} }
  int main(void) { box = calloc(1, sizeof *box); ${setUp} int thread = ThreadFork(other);
    ${second}
    return 0; }`;
const MORE_BOXES = "box->next = calloc(1, sizeof *box); box->next->next = calloc(1, sizeof *box);";

Deno.test("a race is named with both its lines, even in a run where it does no harm", () => {
  const cases = [
    ["data++;", "Sleep(9000); data++;", "data"],
    ["box->n = 1;", 'Sleep(9000); printf("%d", box->n);', "box->n"],
    ['strcpy(pair, ""); puts("");', 'Sleep(9000); puts(""); Write(pair, 1, 1);', "pair[0]"],
    ["LockAcquire(id); data = 1; LockRelease(id);", "Sleep(9000); data = 2;", "data"],
    ["data = box->n;", "Sleep(9000); free(box);", "box->n"],
    ["box->next->next->n++;", "Sleep(9000); box->next->next->n++;", "box->next->next->n"],
    ["flag = 1; data = 1;", "while (!flag); Sleep(9000); data = 2;", "data"],
  ];
  for (const [first, second, variable] of cases) {
    for (const build of BUILDS.slice(0, 2)) {
      const { status, findings, stderr } = checked(THREADS(first, second, `id = LockCreate(); ${MORE_BOXES}`), build);
      const races = findings!.filter(({ kind }) => kind !== "leak");
      assertEquals(
        [status, races.map((race) => [race.variable, linesOf(race)])],
        [0, [[variable, [2, 4]]]],
        stderr,
      );
    }
  }
  const { findings, stderr } = checked(THREADS("data++;", "Sleep(9000); data++;"), {});
  assertEquals([findings, stderr.match(/build it with -g/g)?.length], [[], 1]);
});

Deno.test("an access keeps its own line in a delay slot, and where two branches end alike", () => {
  const others = [
    "\ndata = 1;\n",
    "\ndata = 1;\nThreadYield(); ThreadYield();",
    "int n = Ticks(); if (n) { GetPid();\ndata = n; }\nelse { ThreadYield(); data = n; } GetPid(); GetPid();",
    "int n = Ticks(); if (!n) { GetPid(); data = n; }\nelse { ThreadYield(); data = n; }\nGetPid(); GetPid();",
  ];
  for (const first of others) {
    const { findings } = checked(THREADS(first, "Sleep(9000); return data;"), { debug: true });
    assertEquals(findings!.map((race) => linesOf(race)[0]), [3], first);
  }
});

Deno.test("what any of the kernel's primitives or a volatile flag orders is no race", () => {
  const ordered = [
    ["data++;", "ThreadJoin(thread); data++;", "data = 5;"],
    ["data++;", "Sleep(9000); ThreadJoin(thread); data++;"],
    ["data++; SemSignal(id);", "SemWait(id); data++;", "id = SemCreate(0);"],
    [
      "LockAcquire(id); data++; LockRelease(id);",
      "LockAcquire(id); data++; LockRelease(id); Sleep(9000);",
      "id = LockCreate();",
    ],
    ['data++; Write("x", 1, ends[1]);', "Read(pair, 1, ends[0]); data++;", "Pipe(ends);"],
    ["data++; flag = 1;", "while (!flag); data++;"],
    ["box->n++; box->done = 1;", "while (!box->done); box->n++;"],
    ["data++; box->next->next->done = 1;", "while (!box->next->next->done); data++;", MORE_BOXES],
    [
      "data++; ((struct box *)any)->done = 1;",
      "while (!mine->done); data++;",
      "struct box *mine = any = calloc(1, 12);",
    ],
    ["data++; row->at[2] = 1;", "while (!row->at[2]); data++;", "row = calloc(4, 4);"],
    ["data++; box->done = 1;", "char *bytes = (char *)box; while (!box->done); data += *bytes; free(bytes);"],
    ['fopen("absent", "r"); errno = 0;', "Sleep(1e6); ThreadFork(other); Sleep(1e6);"],
    ["pair[0]++;", "pair[1]++; Sleep(9000);"],
    [
      "volatile int on = data; int mine[2] = {on}; Getcwd((char *)mine, 8);",
      "Sleep(9000); ThreadFork(other); Sleep(9000);",
    ],
  ];
  for (const [first, second, setUp] of ordered) {
    for (const [seed, build] of BUILDS.slice(0, 2).entries()) {
      assertEquals(checked(THREADS(first, second, setUp), build, { seed }).stderr, "", first);
    }
  }
});

Deno.test("a sweep fails on an error or a race, and not on a leak", () => {
  const isOk = (text: string) =>
    sweep(Disk.format(), ["p"], { programs: { p: compile(HEADERS + text, BUILDS[0]) }, check: true, seeds: 2 }).ok;
  assert(isOk("int main(void) { return !malloc(9); }"));
  assert(!isOk(MISTAKES[0][0]) && !isOk(THREADS("data++;", "Sleep(9000); data++;")));
});
