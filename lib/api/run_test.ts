import { assert, assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { compile, Disk, type Guest, ImageError, OptionError, run, sweep, SystemError } from "../../mod.ts";
import { diskWith, runC } from "../../tools/testing/guests.ts";

const COPY =
  `int main(void) { char b[50]; int n; while ((n = Read(b, 50, 0)) > 0) Write(b, n, 1); Write("end", 3, 2); }`;

Deno.test("input and output are bytes, and the two outputs stay apart", () => {
  const stdin = Uint8Array.from({ length: 256 }, (_, byte) => byte);
  const { stdoutBytes, stderr } = runC(COPY, { stdin });
  assertEquals([stdoutBytes, stderr], [stdin, "end"]);
  assertEquals(runC(COPY, { stdin: "é\nb", echo: true }).stdout, "é\né\nbb");
});

Deno.test("an endless program ends at the default tick limit", () => {
  const { outcome, status, stats } = runC(`char b[100]; int main(void) { for (;;) Write(b, 100, 1); }`);
  assertEquals([outcome, status, Math.floor(stats.totalTicks / 1e6)], ["tick-limit", 124, 1000]);
});

Deno.test("a run changes its disk, unless it is a snapshot", () => {
  const disk = diskWith({ main: `int main(void) { return Create("f", 6); }` });
  assertEquals([run(disk, ["main"], { snapshot: true }).status, disk.exists("f")], [1, false]);
  assertEquals([run(disk, ["main"]).status, disk.exists("f"), run(disk, ["main"]).status], [1, true, -1]);
});

Deno.test("bad options, arguments and images are refused before anything runs", () => {
  const disk = Disk.format();
  const badValues = {
    frames: [3],
    quantum: [0],
    seed: [1.5, "1", null],
    maxTicks: [NaN],
    pager: ["lru"],
    abi: ["5"],
    stdin: [5, ["a"], new ArrayBuffer(1)],
    trace: [true],
    maxOutput: [-1, Infinity],
    snapshot: ["no"],
    onEvent: [5],
    systemCalls: [null, { PrintInt() {} }, { 43: 5 }],
  };
  for (const start of [run, sweep]) {
    for (const [name, values] of Object.entries(badValues)) {
      for (const value of values) assertThrows(() => start(disk, ["x"], { [name]: value }), OptionError, name);
    }
    assertThrows(() => start(disk.bytes() as never, ["x"]), OptionError, "Disk.fromBytes");
  }
  assertThrows(() => sweep(disk, ["x"], { seed: 2 ** 32 - 1, seeds: 2 }), OptionError, "the first of 2 seeds");
  for (const argv of [[], "ls", ["a\0"], [1]]) assertThrows(() => run(disk, argv as never), OptionError, "argv");
  const damaged = disk.bytes();
  damaged[20] ^= 1;
  assertThrows(() => run(Disk.fromBytes(damaged), ["x"]), ImageError, "fsck");
});

Deno.test("what a listener throws ends the run and reaches the caller, wherever the kernel was", () => {
  const original = diskWith({ main: `int main(void) { Create("f", 6); Write("x", 1, Open("f", RW)); }` });
  let events = 0;
  run(original.clone(), ["main"], { onEvent: () => events++ });
  for (let fatal = 1; fatal <= events; fatal += 7) {
    const disk = original.clone();
    let seen = 0;
    // The disk is busy, so this throws the kind of error that the kernel would turn into -1.
    assertThrows(() => run(disk, ["main"], { onEvent: () => ++seen === fatal && disk.exists("f") }), SystemError);
    assertEquals([seen, disk.check()], [fatal, []]);
  }
});

Deno.test("a custom call cannot outlast its turn", () => {
  const adder = "int main(void) { return Add(1, 2); }";
  assertThrows(
    () => runC(adder, { systemCalls: { 42: (() => Promise.resolve(1)) as never } }),
    OptionError,
    "asynchronous",
  );
  const guests: Guest[] = [];
  assertEquals(runC(adder, { systemCalls: { 42: (guest) => guests.push(guest) } }).status, 1);
  assertThrows(() => guests[0].readBytes(4, 1), OptionError, "after it has returned");
});

Deno.test("a trace is cut at 16 MiB, and the run goes on", () => {
  const name = "\x01".repeat(100); // Escaped, it makes long lines, and so a short test.
  const disk = diskWith({ [name]: `int main(void) { for (int i = 0; i < 20000; i++); Write("end", 3, 2); }` });
  const { status, stderr } = run(disk, [name], { trace: "m" });
  assertEquals([status, Math.round(stderr.length / 2 ** 20)], [0, 16]);
  assert(stderr.endsWith("nachos: the trace is cut here; onEvent has no limit\nend"));
});

Deno.test("a classic disk runs read-only, and says so", () => {
  const disk = Disk.format({ classic: true });
  disk.writeFile(
    "main",
    compile(`#include <syscall.h>\nint main(void) { return 10 * Open("main", RO) + Create("f", 6); }`),
  );
  const before = disk.bytes();
  const { status, stderr } = run(disk, ["main"]);
  assertEquals([status, disk.bytes()], [29, before]);
  assertStringIncludes(stderr, "read-only");
});

Deno.test("output past maxOutput is dropped, the result says so, and the run goes on", () => {
  const program = `int main(void) { Write("abcdef", 6, 1); Write("gh", 2, 1); Write("err", 3, 2); return 3; }`;
  const cut = runC(program, { maxOutput: 4 }), whole = runC(program, { maxOutput: 8 });
  assertEquals([cut.stdout, cut.stdoutBytes.length, cut.stderr, cut.status, cut.truncated], [
    "abcd",
    4,
    "err",
    3,
    true,
  ]);
  assertEquals([whole.stdout, "truncated" in whole], ["abcdefgh", false]);
});
