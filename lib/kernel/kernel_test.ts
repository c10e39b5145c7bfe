// How runs start, end and repeat. What each system call does is tried by the guest's own self-tests, in lib/userland.
import { assert, assertEquals, assertMatch, assertNotEquals, assertStringIncludes } from "@std/assert";
import { diskWith, runAudited, runC } from "../../tools/testing/guests.ts";
import { boot } from "../api/boot.ts";
import { type Disk, withLiveImage } from "../api/disk.ts";
import { decodeText, encodeText } from "../support/text.ts";
import type { Kernel } from "./kernel.ts";
import type { MachineOptions } from "./options.ts";

/** Threads race on a counter, two processes share a file and a pipe, and one reads the console. */
const BUSY = diskWith({
  main: `
    volatile int counter; int cells[900];
    void work(void) { for (int i = 0; i < 900; i++) { counter++; cells[i * 37 % 900] += counter; if (i % 300 == 0) putchar('t'); } }
    int main(int argc, char **argv) {
      char line[40]; int n, ids[3], ends[2];
      if (argc > 1) { int log = Open("log", APPEND); while ((n = Read(line, 7, 0)) > 0) Write(line, n, log); return 3; }
      Create("log", 6); Pipe(ends);
      ids[0] = ends[0]; ids[1] = 1; ids[2] = 2;
      char *words[] = {"main", "child"};
      int child = Spawn(2, words, ids), a = ThreadFork(work), b = ThreadFork(work), log = Open("log", APPEND);
      while ((n = Read(line, sizeof line, 0)) > 0) { Write(line, n, ends[1]); Write("-", 1, log); putchar('m'); }
      Close(ends[1]); ThreadJoin(a); ThreadJoin(b);
      printf("%d %d\\n", counter, Join(child));
    }`,
});
const INPUT = "one\ntwo and a much longer line than the buffer can hold at once\nthree";

/** Boots a copy and lets `drive` run it. Gives all that can be seen of the run. */
function driven(
  disk: Disk,
  lines: string[],
  options: MachineOptions,
  drive: (kernel: Kernel) => void,
  isTerminal = false,
) {
  const copy = disk.clone();
  let screen = "";
  const report = withLiveImage(copy, (image) => {
    const programs = lines.map((line) => line.split(" ").map(encodeText));
    const kernel = boot(image, programs, options, { display: (_, bytes) => screen += decodeText(bytes), isTerminal });
    drive(kernel);
    return kernel.report();
  });
  assertEquals([report.leaks, copy.check()], [[], []]);
  return { ...report, screen, image: copy.bytes() };
}

function feeding(sliceTicks: number, pieceBytes: number) {
  return (kernel: Kernel) => {
    let rest = encodeText(INPUT);
    for (let progress; (progress = kernel.advance(sliceTicks)) !== "finished";) {
      if (progress !== "needs-input") continue;
      kernel.console.supply(rest.length > 0 ? rest.subarray(0, pieceBytes) : null);
      rest = rest.subarray(pieceBytes);
    }
  };
}

Deno.test("a run is the same however the host slices it, feeds it or watches it", () => {
  for (
    const options of [{}, { seed: 1 }, { seed: 2, quantum: 1 }, { seed: 3, quantum: 13, frames: 5 }, { quantum: 1e9 }, {
      seed: 4,
      maxTicks: 250_000,
    }]
  ) {
    const plain = driven(BUSY, ["main"], options, feeding(Infinity, 1000));
    assertEquals(driven(BUSY, ["main"], options, feeding(7, 1)), plain);
    assertEquals(driven(BUSY, ["main"], { ...options, onEvent: () => {} }, feeding(1000, 5)), plain);
    assertEquals(
      driven(BUSY, ["main"], { ...options, onEvent: () => {}, instructionEvents: true }, feeding(Infinity, 1000)),
      plain,
    );
  }
});

Deno.test("seeds give different schedules, which show a race that one long slice hides", () => {
  const counterWith = (options: MachineOptions) =>
    runAudited(BUSY.clone(), ["main"], options).stdout.match(/(\d+) 3\n$/)![1];
  assertEquals(counterWith({ quantum: 1e9 }), "1800");
  assert(new Set([1, 2, 3, 4].map((seed) => counterWith({ seed }))).size > 1);
});

Deno.test("a thread is pre-empted inside a system call", () => {
  let inCall = false, preEmptions = 0;
  runC(`void spin(void) { for (;;); } int main(void) { ThreadFork(spin); Add(1, 2); }`, {
    quantum: 5,
    onEvent: (event) => {
      if (event.type === "call" || event.type === "return") inCall = event.type === "call" && event.name === "Add";
      if (inCall && event.type === "thread" && event.state === "ready" && event.thread === 2) preEmptions++;
    },
  });
  assertEquals(preEmptions, 1);
});

Deno.test("the machine stops at Halt or with its last process, and the status is the first program's", () => {
  const ending = (main: string, child: string) => {
    const { outcome, status, stdout } = runAudited(
      diskWith({ main: `int main(void) { ${main} }`, child: `int main(void) { ${child} }` }),
      ["main"],
    );
    return [outcome, status, stdout];
  };
  assertEquals(ending(`Exec("child"); return -70000;`, `puts("late"); return 1;`), ["exit", -70000, "late\n"]);
  assertEquals(ending(`Join(Exec("child")); return 5;`, "Halt();"), ["halt", 0, ""]);
  assertEquals(ending(`Exec("child"); return 5;`, `puts("x"); Halt();`), ["halt", 5, "x\n"]);
  assertEquals(ending(`return Join(Exec("child"));`, "return *(int *)-4;"), ["exit", 139, ""]);
});

Deno.test("each fault gives its status and one line that names cause, pc and function", () => {
  const cases = [
    ["return *(int *)0x500000;", 139, "bad address 0x00500000 \\(read outside"],
    ["return *(int *)(n + 1);", 139, "bad address 0x00000002 \\(not aligned"],
    [`*(volatile int *)4 = n; return printf("a page of code");`, 139, "bad address 0x00000004 \\(write to read-only"],
    ["return culprit(n) + 1;", 139, "bad address 0x[0-9a-f]+ \\(stack overflow"],
    ["return 5 / (n - 1);", 136, "division by zero"],
  ] as const;
  for (const [body, status, cause] of cases) {
    const result = runC(
      `int culprit(int n) { ${body} } int (*volatile f)(int) = culprit; int main(int argc) { return f(argc); }`,
    );
    assertEquals([result.outcome, result.status, result.processes[0].faulted], ["fault", status, true]);
    assertMatch(result.stderr, new RegExp(`^nachos: main: ${cause}.* at pc 0x[0-9a-f]{8} in culprit\\+0x[0-9a-f]+\n$`));
  }
});

const WRITER = `char big[60000]; void writer(void) { Create("f", 6); Write(big, sizeof big, Open("f", RW)); }`;

Deno.test("Halt and the tick limit let a write in flight finish", () => {
  const halting = diskWith({
    main: `${WRITER} int main(void) { ThreadFork(writer); for (volatile int i = 0; i < 50000; i++); Halt(); }`,
  });
  const limited = diskWith({ main: `${WRITER} int main(void) { writer(); for (;;); }` });
  for (const [disk, maxTicks, outcome] of [[halting, 1e9, "halt"], [limited, 400_000, "tick-limit"]] as const) {
    let writeResult: unknown = "not called";
    const result = runAudited(disk, ["main"], {
      maxTicks,
      onEvent: (event) => event.type === "return" && event.name === "Write" && (writeResult = event.result),
    });
    assertEquals([result.outcome, writeResult, disk.stat("f").size], [outcome, undefined, 60000]);
  }
});

Deno.test("a deadlock ends the run, and says who waits for what", () => {
  const { outcome, status, stderr } = runC(`int main(int argc) {
    int ends[2]; char c;
    if (argc == 1) return Join(Exec("main child"));
    Pipe(ends); Read(&c, 1, ends[0]);
  }`);
  assertEquals([outcome, status], ["deadlock", 125]);
  assertStringIncludes(stderr, "process 1 (main), thread 2, waits for process 2 to end\n");
  assertStringIncludes(stderr, "process 2 (main), thread 3, waits for data in pipe 1\n");
});

Deno.test("after a power cut at any write, the disk is clean and has every call that returned", () => {
  const original = diskWith({
    main: `char block[300]; int main(void) {
      Create("f", 6); int f = Open("f", APPEND);
      for (int i = 0; i < 4; i++) { Write(block, sizeof block, f); putchar('.'); }
    }`,
  });
  const { diskWrites } = runAudited(original.clone(), ["main"]).stats;
  for (let powerCutAfter = 0; powerCutAfter <= diskWrites; powerCutAfter++) {
    const disk = original.clone();
    const { outcome, status, stdout, stats } = runAudited(disk, ["main"], { powerCutAfter, frames: 4 });
    assertEquals([outcome, status, stats.diskWrites], ["power-cut", 123, powerCutAfter]);
    const blocks = disk.exists("f") ? disk.stat("f").size / 300 : 0;
    assert(blocks === stdout.length || blocks === stdout.length + 1);
  }
  assertEquals(runAudited(original, ["main"], { powerCutAfter: diskWrites + 1 }).outcome, "exit");
});

Deno.test("Ctrl-C ends the others, then discards a line, then ends the run", () => {
  const disk = diskWith({
    main: `int main(int argc) {
      char c;
      if (argc == 1) { printf("child %d\\n", Join(Exec("main child"))); Read(&c, 1, 0); printf("got %c\\n", c); }
      for (;;);
    }`,
  });
  const { outcome, status, screen } = driven(disk, ["main"], {}, (kernel) => {
    assertEquals([kernel.advance(2e6), kernel.interrupt()], ["running", "ended-others"]);
    assertEquals([kernel.advance(2e6), kernel.interrupt()], ["needs-input", "discarded-line"]);
    kernel.console.supply(encodeText("y\n"));
    assertEquals([kernel.advance(2e6), kernel.interrupt(), kernel.advance(2e6)], ["running", "stopped", "finished"]);
  }, true);
  assertEquals([outcome, status, screen], ["interrupted", 130, "child 130\ngot y\n"]);
});

Deno.test("programs named together run side by side, and the first failure in written order is the status", () => {
  const disk = diskWith({
    p: `int main(int argc, char **argv) { for (int i = 0; i < 3; i++) putchar(*argv[1]); return atoi(argv[1]); }`,
  });
  const together = (...lines: string[]) => driven(disk, lines, {}, (kernel) => kernel.advance(Infinity));
  const { screen, status } = together("p 0", "p 4", "p 2");
  assertEquals([[...screen].sort().join(""), status], ["000222444", 4]);
  assertNotEquals(screen, "000444222");
  const partly = together("p 0", "absent", "p 2");
  assertEquals([partly.outcome, partly.status, partly.processes.length], ["not-started", 127, 2]);
});

Deno.test("a program that cannot start gets one line that says what it is", () => {
  const disk = diskWith({ good: "int main(void) {}" });
  disk.writeTextFile("text", "int main(void) {}\n");
  disk.writeFile("elf", encodeText("\x7fELF\x01\x01\x01"));
  disk.writeFile("coff", new Uint8Array([0x62, 0x01, 0, 0]), { mode: 7 });
  disk.writeFile("cut", disk.readFile("good").subarray(0, 60));
  disk.writeFile("locked", disk.readFile("good"), { mode: 6 });
  disk.mkdir("folder");
  const before = disk.bytes();
  const reasons = {
    text: "text",
    elf: "ELF",
    coff: "COFF",
    cut: "cut short",
    locked: "needs --x",
    folder: "directory",
    absent: "no such file",
    myShell: "nachos system",
  };
  for (const [name, reason] of Object.entries(reasons)) {
    const { outcome, status, stderr } = runAudited(disk, [name]);
    assertEquals([outcome, status], ["not-started", disk.exists(name) ? 126 : 127]);
    assertMatch(stderr, new RegExp(`^nachos: ${name}: .*${reason}.*\n$`));
  }
  assertEquals(disk.bytes(), before);
});

Deno.test("a fork bomb, a thread bomb and memory hogs each get -1, at the documented limits", () => {
  const countUntilRefused = (attempt: string, errno: string) =>
    runC(
      `
      int ends[2];
      void block(void) { char c; Read(&c, 1, ends[0]); }
      int main(int argc, char **argv) {
        int count = 0; char text[1];
        Pipe(ends);
        if (argc > 1) { if (*argv[1] == 'h') while (Sbrk(4096) != (void *)-1); block(); }
        while (${attempt} != -1) count++;
        printf("%d %d", count, LastError(text, 1) == ${errno});
        Halt();
      }`,
      { quantum: 1e9 },
    ).stdout;
  assertEquals(countUntilRefused(`Exec("main idle")`, "EAGAIN"), "255 1");
  assertEquals(countUntilRefused("ThreadFork(block)", "EAGAIN"), "63 1");
  assertEquals(countUntilRefused("(int)Sbrk(1 << 20)", "ENOMEM"), "15 1");
  assertEquals(countUntilRefused(`(ThreadYield(), Exec("main hog"))`, "ENOMEM"), "9 1");
  assertEquals(countUntilRefused(`Open("main", RO)`, "EMFILE"), "123 1");
});
