// What the library promises of a program as a whole: its size, its end, its threads and its clock.
import { assert, assertEquals } from "@std/assert";
import { compile, Disk, run, type RunOptions } from "../../../mod.ts";
import { libraryPrograms } from "../../../tools/testing/c_programs.ts";
import { SourceFile } from "../../cc/source/source_file.ts";
import { linkProgram, makeDriver } from "../build.ts";

const program = (body: string, before = "") =>
  `${
    ["errno", "nachos", "stdarg", "stdio", "stdlib", "syscall", "time"].map((name) => `#include <${name}.h>\n`).join("")
  }
  ${before}
  int main(void) { ${body}; return 0; }`;

function runOn(disk: Disk, source: Parameters<typeof compile>[0], options?: RunOptions) {
  disk.writeFile("/p", compile(source));
  return run(disk, ["p"], options);
}

const runAlone = (body: string, before?: string) => runOn(Disk.format(), program(body, before));

Deno.test("a program carries floating point, files and the heap only if it reaches them", () => {
  const parts = ["__print_floating", "__scan_floating", "__muldf3", "__udivdi3", "__attach_file", "malloc"];
  const carried = (body: string) => {
    const driver = makeDriver({ readFile: () => undefined, includeDirectories: [], defines: {}, onWarning() {} });
    const { symbols } = linkProgram([driver.translate(new SourceFile("main.c", program(body)))], {});
    return parts.filter((part) => symbols.some(({ name }) => name === part));
  };
  assertEquals(carried('long long n; scanf("%lld", &n); printf("%lld", n); fflush(stdout)'), []);
  assertEquals(carried('printf("%d", (int)(rand() * 0.5))'), ["__muldf3"]);
  assertEquals(carried('printf("%f", 0.5)'), ["__print_floating"]);
  assertEquals(carried('float x; scanf("%f", &x)'), ["__scan_floating"]);
  assertEquals(carried('fopen("f", "w")'), ["__attach_file", "malloc"]);
});

Deno.test("floating point is printed and read by a format that is made as the program runs, in another file", () => {
  const files = {
    "main.c": "void say(char, ...), hear(void *); int main(void) { double x; hear(&x); say('e', x); return 0; }",
    "say.c": `#include <stdarg.h>
      #include <stdio.h>
      void hear(void *x) { sscanf("2.5", (char[]){'%', 'l', 'f', 0}, x); }
      void say(char letter, ...) { va_list list; va_start(list, letter); vprintf((char[]){'%', letter, 0}, list); }`,
  };
  assertEquals(runOn(Disk.format(), files).stdout, "2.500000e+00");
});

Deno.test("an unknown conversion says so if a later one may have taken its argument", () => {
  const outputOf = (call: string) => {
    const { stdout, stderr } = runAlone(`printf(${call})`);
    return [stdout, stderr];
  };
  const complaint = "printf: an unknown conversion took no argument\n";
  assertEquals(outputOf('"%5y %d %d", 1, 2, 3'), ["%5y 1 2", complaint]);
  assertEquals(outputOf('"%f %d", 1, 2'), ["%f 1", complaint]);
  assertEquals(outputOf('"%1$d %d", 1, 2'), ["%1$d 1", complaint]);
  assertEquals(outputOf('"%d%! %d %y %%", 1, 2'), ["1%! 2 %y %", ""]);
});

Deno.test("what was written to a file is there however the program ends, unless setvbuf let it wait", () => {
  const endings = {
    "": true,
    "exit(1)": true,
    "Exit(1)": false,
    "Halt()": false,
    "abort()": false,
    "*(int *)1 = 0": false,
  };
  for (const [ending, flushes] of Object.entries(endings)) {
    const disk = Disk.format();
    const body = `plain = fopen("plain", "w"); buffered = fopen("buffered", "w"); setvbuf(buffered, NULL, _IOFBF, 0);
      atexit(write_both); write_both(); ${ending}`;
    runOn(
      disk,
      program(body, `FILE *plain, *buffered; void write_both(void) { putc('x', plain); putc('x', buffered); }`),
    );
    assertEquals(
      ["plain", "buffered"].map((name) => disk.readTextFile(name)),
      flushes ? ["xx", "xx"] : ["x", ""],
      ending,
    );
  }
});

Deno.test("threads share the heap and a file under any schedule", () => {
  const disk = Disk.format();
  disk.writeFile("/p", compile(libraryPrograms().get("threads.c")!));
  for (let seed = 1; seed <= 4; seed++) assertEquals(run(disk, ["p"], { seed, quantum: 10 * seed }).stdout, "done\n");
});

Deno.test("a thread that waits for a stream does not hold up the others", () => {
  const { stdout, status } = runAlone(
    `fopen("f", "w"); Pipe(ends); int id = ThreadFork(reader); Sleep(50000);
     fputs("hi", fdopen(ends[1], "w")); free(malloc(1)); Close(ends[1]); ThreadJoin(id)`,
    'int ends[2]; void reader(void) { char line[8]; puts(fgets(line, 8, fdopen(ends[0], "r"))); }',
  );
  assertEquals([stdout, status], ["hi\n", 0]);
});

Deno.test("the clock is the simulated one, at a microsecond a tick", () => {
  const { stdout } = runAlone(`struct timespec pause = {2, 500000000}, now;
    printf("%ld ", time(NULL));
    clock_t start = clock();
    nanosleep(&pause, NULL);
    clock_gettime(CLOCK_MONOTONIC, &now);
    long slept = (now.tv_sec * CLOCKS_PER_SEC + now.tv_nsec / 1000 - start) / 10000;
    printf("%ld %ld %g", time(NULL), slept, difftime(-2147483647, 2))`);
  assertEquals(stdout, "0 2 250 -2.14748e+09");
});

Deno.test("system runs a line of the shell, which takes over a redirected input where the program left it", () => {
  const disk = Disk.format({ system: true });
  disk.writeTextFile("in", "one\ntwo\n");
  const body = `char line[8]; if (!system(NULL)) return 1; fputs(fgets(line, 8, stdin), stdout); system("wc -c");
    fseek(stdin, -2, SEEK_END); printf("%ld\\n", ftell(stdin)); return system("exit 3")`;
  disk.writeFile("p", compile(program(body)));
  const { stdout, status } = run(disk, ["sh", "-c", "p < in"]);
  assertEquals([stdout, status], ["one\n4\n6\n", 3]);
});

Deno.test("printf and scanf of integers fit the 1,024 bytes of stack that the C++ Nachos gives", () => {
  const { status } = runAlone(`volatile char here; char *floor = (char *)&here - 2000, *deepest = floor; int n;
    for (int i = 0; i < 1900; i++) floor[i] = 1;
    printf("%5d %s", sscanf("1", "%d", &n), "text");
    while (*deepest == 1) deepest++;
    return &here - deepest`);
  assert(status > 200 && status < 700, `${status} bytes`);
});

Deno.test("a redirected stream knows its position, also where another program left it", () => {
  const disk = Disk.format({ system: true });
  disk.writeTextFile("/in", "abcdef");
  const body = `ungetc(getchar(), stdin); getchar(); long at = ftell(stdin); fseek(stdin, 1, SEEK_CUR);
    printf("%ld%c%d", at, getchar(), Tell(ConsoleError)); printf(" %ld,", ftell(stdout))`;
  disk.writeFile("/p", compile(program(body)));
  disk.writeFile("/twice", compile(program('Join(Exec("p")); Join(Exec("p"))')));
  run(disk, ["sh", "-c", "twice < in > out"]);
  assertEquals(disk.readTextFile("/out"), "1c-1 4,4f-1 11,");
});
