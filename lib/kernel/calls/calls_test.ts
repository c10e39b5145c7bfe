// The numberings of older releases, unknown numbers, and the caller's own calls.
import { assertEquals, assertMatch, assertStringIncludes, assertThrows } from "@std/assert";
import { type Abi, compile, Disk, type RunOptions, SystemError } from "../../../mod.ts";
import { runAudited, runC } from "../../../tools/testing/guests.ts";

/** A program with start code of its own, whose stubs are numbered in this order. `order` is how they lie in the file. */
function oldProgram(stubs: string, body: string, order = stubs): Disk {
  const numbers = stubs.split(" ");
  const start = `.globl __start\n__start: jal main\n move $a0, $v0\n jal Exit\n` +
    order.split(" ").map((name) =>
      `.globl ${name}\n${name}: addiu $2, $0, ${numbers.indexOf(name)}\n syscall\n j $31\n`
    ).join("");
  const disk = Disk.format();
  disk.writeFile(
    "main",
    compile({ "start.S": start, "main.c": `char got[4]; int flag; void set() { flag = 5; Finish(); }\n${body}` }),
  );
  return disk;
}

const COMMON = "Halt Exit Exec Join Create";
const FROM_5 = "Remove Open Read Write Seek Close";
/** The 77 stands for what a one-argument caller happens to leave in $a1. */
const ROUND_TRIP =
  `Create("f", 77); id = Open("f", MODE); Write("abc", 3, id); Close(id); id = Open("f", MODE); Write(got, Read(got, 4, id), 1);`;

function outcomeOf(disk: Disk, options: RunOptions = {}) {
  const { stdout, status } = runAudited(disk, ["main"], options);
  return [stdout, status, disk.exists("f") && disk.stat("f").protection];
}

Deno.test("3.4: Open is 5, Create and Open take only a name, and Fork and Yield are threads", () => {
  const disk = oldProgram(
    `${COMMON} Open Read Write Close Fork Yield`,
    `#define MODE 77\nFinish() {} main() { int id; ${ROUND_TRIP} Fork(set); Yield(); return flag; }`,
  );
  assertEquals(outcomeOf(disk), ["abc", 5, 6]);
});

Deno.test("4.1: Open takes a mode, and the calls from 11 on are its own", () => {
  const late = "Delete ThreadFork ThreadYield ExecV ThreadExit ThreadJoin getSpaceID getThreadID";
  const disk = oldProgram(
    `${COMMON} ${FROM_5} ${late}`,
    `#define MODE 2\nFinish() { ThreadExit(getThreadID()); }
    main() { int id; ${ROUND_TRIP} Delete("f"); id = ThreadFork(set); return 100 * (ThreadJoin(id) == id) + 10 * getSpaceID() + flag; }`,
    `Halt Exit Exec ExecV Join Create ${FROM_5} ${late.replace("ExecV ", "")}`,
  );
  assertEquals(outcomeOf(disk), ["abc", 115, false]);
});

Deno.test("4.0 has to be asked for, and the reason for the -1 says so", () => {
  const make = () =>
    oldProgram(`${COMMON} ${FROM_5}`, `#define MODE 77\nFinish() {} main() { int id; ${ROUND_TRIP} return 0; }`);
  assertEquals(outcomeOf(make(), { abi: "4.0" }), ["abc", 0, 6]);
  const { stderr } = runAudited(make(), ["main"], { trace: "u" });
  assertMatch(stderr, /Create\("f", 77\) = -1 {2}\(.*--abi 4\.0\)/);
  assertMatch(stderr, /Open\("f", 77\) = -1 {2}\(.*--abi 4\.0\)/);
});

Deno.test("a native program keeps its numbering under any --abi", () => {
  for (const abi of ["3.4", "4.0", "4.1"] as Abi[]) {
    assertEquals(runC(`int main(void) { puts("hi"); }`, { abi }).stdout, "hi\n");
  }
});

function withStub(number: number, body: string): Disk {
  const disk = Disk.format();
  disk.writeFile(
    "main",
    compile({
      "stub.S": `.globl Mine\nMine: li $v0, ${number}\n syscall\n jr $ra\n`,
      "main.c": `#include <syscall.h>\nint Mine(); char text[8]; int main(void) { ${body} }`,
    }),
  );
  return disk;
}

Deno.test("an unknown number gives -1 every time, and one warning", () => {
  const { status, stderr } = runAudited(withStub(77, "return Mine() + Mine() + Mine();"), ["main"]);
  assertEquals([status, stderr.split("\n").length], [-3, 2]);
  assertStringIncludes(stderr, "main: no system call 77");
});

Deno.test("a custom call reads and writes the guest's memory, prints, and gives its result", () => {
  const disk = withStub(50, `int n = Mine("héllo", text, -4); Write(text, 3, 1); return n;`);
  const { stdout, status } = runAudited(disk, ["main"], {
    frames: 4,
    systemCalls: {
      50: (guest) => {
        const [from, to, number] = guest.args;
        guest.print(`${guest.readString(from)} ${guest.process} `);
        guest.writeBytes(to, guest.readBytes(from + 3, 3));
        return number * 2;
      },
    },
  });
  assertEquals([stdout, status], ["héllo 1 llo", -8]);
});

Deno.test("in a custom call a bad address or a SystemError gives -1, and any other error reaches the caller", () => {
  const disk = withStub(50, "return Mine(0);");
  const statusWith = (call: NonNullable<RunOptions["systemCalls"]>[number]) =>
    runAudited(disk, ["main"], { systemCalls: { 50: call } }).status;
  assertEquals(statusWith((guest) => guest.readString(guest.args[0]).length), -1);
  assertEquals(
    statusWith(() => {
      throw new SystemError("EPERM");
    }),
    -1,
  );
  assertThrows(
    () =>
      statusWith(() => {
        throw new RangeError("mine");
      }),
    RangeError,
    "mine",
  );
  assertEquals(statusWith(() => {}), 0);
});

Deno.test("closing a descriptor does not pull the file from under another thread's call", () => {
  for (let seed = 1; seed <= 20; seed++) {
    const { status } = runC(
      `char big[5000]; int file;
      void writer(void) { ThreadExit(Write(big, sizeof big, file)); }
      int main(void) {
        Create("f", 6); file = Open("f", RW); Remove("f");
        int id = ThreadFork(writer);
        for (volatile int i = 0; i < 300; i++);
        Close(file);
        return ThreadJoin(id);
      }`,
      { seed },
    );
    assertEquals(status, 5000);
  }
});

Deno.test("threads that share a descriptor never write over each other, with four frames", () => {
  const disk = Disk.format();
  disk.writeFile(
    "main",
    compile(`#include <syscall.h>
    #include <string.h>
    int file;
    void fill(int letter) { char block[300]; memset(block, letter, 300); for (int i = 0; i < 4; i++) Write(block, 300, file); }
    void other(void) { fill('b'); }
    int main(void) { Create("f", 6); file = Open("f", RW); int id = ThreadFork(other); fill('a'); ThreadJoin(id); }`),
  );
  for (let seed = 1; seed <= 20; seed++) {
    const copy = disk.clone();
    runAudited(copy, ["main"], { seed, frames: 4, quantum: 20 });
    assertMatch(copy.readTextFile("f"), /^(a{300}|b{300}){8}$/);
  }
});
