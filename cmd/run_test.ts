import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { concatBytes, wordsToBytes } from "../lib/support/bytes.ts";
import { Disk, sweep } from "../mod.ts";
import { diskWith } from "../tools/testing/guests.ts";
import { finish, inSandbox, type Sandbox } from "../tools/testing/sandbox.ts";
import { summaryLines } from "./running/sweep_text.ts";

const DISK = diskWith({
  status: `int main(int argc, char **argv) { return atoi(argv[1]); }`,
  args: `int main(int argc, char **argv) { while (*++argv) printf("[%s]", *argv); }`,
  copy: `int main(void) { char b[99]; int n; while ((n = Read(b, 99, 0)) > 0) Write(b, n, 1); }`,
  both: `int main(void) { for (int i = 0; i < 30000; i++) Write("0123456789" + i % 10, 1, 1 + i % 2); }`,
  yes: `int main(void) { for (;;) puts("y"); }`,
  spin: `int main(void) { Create("made", 6); puts("ready"); for (;;); }`,
  race:
    `volatile int turn; void other(void) { turn = 1; } int main(void) { ThreadFork(other); return turn ? *(int *)-4 : 0; }`,
});

function withDisk(test: (box: Sandbox) => Promise<void>) {
  return inSandbox((box) => {
    box.write("DISK_0", DISK.bytes());
    return test(box);
  });
}

Deno.test(
  "the exit status is the guest's low byte, never 0 for a failure, and the report has all 32 bits",
  withDisk(async (box) => {
    for (const [guest, host] of [[0, 0], [7220, 52], [256, 255], [-1, 255]]) {
      const { status, stdout, stderr } = await box.run(["run", "--report", "r.json", "status", `${guest}`]);
      const report = JSON.parse(box.readText("r.json"));
      assertEquals([status, stdout, stderr, report.outcome, report.status, report.leaks], [
        host,
        "",
        "",
        "exit",
        guest,
        [],
      ]);
      assert(report.stats.userTicks > 0 && report.stats.userTicks === report.processes[0].userTicks);
    }
  }),
);

Deno.test(
  "what follows the program's name is the guest's, as typed",
  withDisk(async (box) => {
    assertEquals(
      await box.ok("run", "--seed", "1", "args", "--seed", "007", "--", "a b", ""),
      "[--seed][007][--][a b][]",
    );
  }),
);

Deno.test(
  "when nachos itself fails, there is one line, status 122 and a report, and no image is touched",
  withDisk(async (box) => {
    box.write("text.img", "not an image");
    box.write("blank.img", concatBytes([wordsToBytes([0x456789ab]), new Uint8Array(128 * 1024)]));
    const cases = [
      ["--disk", "absent", "no such image"],
      ["--disk", "text.img", "not a Nachos image"],
      ["--disk", "blank.img", "unformatted"],
      ["--frames", "3", "from 4"],
      ["--disk", "text.img/below", "not a directory"],
      ["--trace-file", "DISK_0", "something else"],
      ["--timeline", "./r.json", "something else"],
    ];
    for (const [flag, value, reason] of cases) {
      const { status, stderr } = await box.run(["run", "--report", "r.json", flag, value, "args"]);
      const report = JSON.parse(box.readText("r.json"));
      assertEquals([status, report.outcome, report.status, report.stats.userTicks], [122, "not-started", 122, 0]);
      assertMatch(stderr, new RegExp(`^nachos run: .*${reason}.*\n$`));
    }
    assertEquals([box.list(), box.read("DISK_0"), box.readText("text.img")], [
      ["DISK_0", "blank.img", "r.json", "text.img"],
      DISK.bytes(),
      "not an image",
    ]);
  }),
);

Deno.test(
  "a line that makes no sense replaces an earlier report, and no other file",
  withDisk(async (box) => {
    for (
      const line of ["run --report r.json --sede 1 args", "shell --report=r.json extra", "-x args --report r.json -K"]
    ) {
      box.write("r.json", `{ "outcome": "exit" }`);
      assertEquals([(await box.run(line.split(" "))).status, JSON.parse(box.readText("r.json")).status], [122, 122]);
    }
    assertEquals([(await box.run(["run", "--report", "DISK_0"])).status, box.read("DISK_0")], [122, DISK.bytes()]);
  }),
);

Deno.test(
  "no output takes the place of an input, or of an image that is still to be made",
  withDisk(async (box) => {
    box.write("prog", DISK.readFile("args"));
    for (const line of ["-cp prog p -x p --report prog", "shell --disk new.img --timeline new.img"]) {
      assertEquals((await box.run(line.split(" "))).status, 122);
    }
    assertEquals([box.list(), box.read("prog")], [["DISK_0", "prog"], DISK.readFile("args")]);
  }),
);

Deno.test(
  "limits and cuts have their statuses, and --snapshot keeps the image",
  withDisk(async (box) => {
    const limited = await box.run(["run", "--snapshot", "--max-ticks", "2e6", "--stats", "spin"]);
    assertEquals([limited.status, limited.stdout, box.read("DISK_0")], [124, "ready\n", DISK.bytes()]);
    assertStringIncludes(limited.stderr, "Audit: no frame, swap, descriptor or sector leaked\n");
    assertEquals((await box.run(["run", "--power-cut-after", "2", "spin"])).status, 123);
    await box.ok("fsck");
  }),
);

Deno.test(
  "long piped input arrives whole, and a closed pipe ends an endless writer quietly",
  withDisk(async (box) => {
    const stdin = "0123456789 é\n".repeat(20_000);
    assertEquals((await box.run(["run", "copy"], { stdin })).stdout, stdin);
    const { stdout, stderr } = await box.sh("nachos run yes | head -1");
    assertEquals([stdout, stderr], ["y\n", ""]);
    assertMatch((await box.sh("nachos run --trace m spin 2>&1 | head -1")).stdout, /^\[ *\d+\] 1 spin .*\n$/);
  }),
);

Deno.test(
  "the two outputs stay in order when they go to one place, and apart when they do not",
  withDisk(async (box) => {
    assertEquals((await box.sh("nachos run both 2>&1")).stdout, "0123456789".repeat(3000));
    const { stdout, stderr } = await box.run(["run", "both"]);
    assertEquals([stdout, stderr], ["02468".repeat(3000), "13579".repeat(3000)]);
  }),
);

Deno.test(
  "a program that reads nothing does not wait for input that never comes",
  withDisk(async (box) => {
    const child = box.start(["run", "args", "x"]);
    assertEquals((await child.output()).code, 0);
    await child.stdin.close();
  }),
);

for (const [signal, status, hasFigures] of [["SIGINT", 130, true], ["SIGKILL", 137, false]] as const) {
  Deno.test(
    `after ${signal} the report says so, and the image has what the guest did`,
    withDisk(async (box) => {
      const child = box.start(["run", "--report", "r.json", "spin"]);
      const reader = child.stdout.getReader();
      await reader.read();
      reader.releaseLock();
      child.kill(signal);
      assertEquals((await finish(child)).status, status);
      const { outcome, stats } = JSON.parse(box.readText("r.json"));
      assertEquals([outcome, stats.userTicks > 0], ["interrupted", hasFigures]);
      const disk = Disk.fromBytes(box.read("DISK_0"));
      assertEquals([disk.exists("made"), disk.check()], [true, []]);
    }),
  );
}

Deno.test(
  "a trace and a timeline go to their files, and leave the guest's output alone",
  withDisk(async (box) => {
    const { stdout, stderr } = await box.run(["run", "--trace-file", "t.txt", "--timeline", "t.json", "args", "x"]);
    assertEquals([stdout, stderr], ["[x]", ""]);
    assertStringIncludes(box.readText("t.txt"), `1 args  Write("[x]", 3, 1) = 3\n`);
    assert(JSON.parse(box.readText("t.json")).traceEvents.some(({ name }: { name: string }) => name === "Write"));
  }),
);

Deno.test(
  "sweep prints each group with a command that replays it, and fails if a run faulted",
  withDisk(async (box) => {
    const { status, stdout } = await box.run([
      "sweep",
      "--seeds",
      "40",
      "--frames",
      "9",
      "--report",
      "r.json",
      "race",
      "it's",
    ]);
    assertEquals([status, box.read("DISK_0"), JSON.parse(box.readText("r.json")).outcome], [1, DISK.bytes(), "fault"]);
    assertMatch(stdout, /\n40 runs in 2 groups; \d+ failed\n$/);
    for (const [, expected, command] of stdout.matchAll(/status (\d+)[^]*?replay +(.*)/g)) {
      assertMatch(command, /--frames 9 --seed \d+ race 'it'\\''s'$/);
      assertEquals((await box.sh(command)).status, Number(expected));
    }
    const piped = await box.run(["sweep", "--seeds", "3", "copy"], { stdin: "in\n" });
    assertEquals(piped.status, 0);
    assertStringIncludes(piped.stdout, " copy < INPUT\n");
    assertMatch(piped.stdout, /^3 runs: exit, status 0\n.*\n {2}stdout +"in\\n"\n/);
  }),
);

Deno.test(
  "a sweep's last line tells of hangs, statuses and differences, and --fail-on fails them",
  withDisk(async (box) => {
    const { status, stdout } = await box.run("sweep --seeds 2 --max-ticks 1e6 spin".split(" "));
    assertEquals([status, stdout.split("\n").at(-2)], [
      0,
      "2 runs in 1 group; none failed, but all 2 reached the tick limit (--fail-on hang makes that a failure)",
    ]);
    const failing = await box.run("sweep --seeds 2 --fail-on hang,status status 3".split(" "));
    assertEquals([failing.status, ...failing.stdout.split("\n").slice(-3, -1)], [
      1,
      "all 2 ended with a status other than 0",
      "2 runs in 1 group; 2 failed",
    ]);
    assertEquals((await box.run("sweep --fail-on hung spin".split(" "))).status, 122);
    const raced = sweep(DISK, ["race"], { seeds: 40 });
    assertStringIncludes(summaryLines({ ...raced, ok: true })[0], "the schedules gave 2 different results");
  }),
);

Deno.test(
  "the audit of a run and of a sweep both tell of a leaked sector",
  inSandbox(async (box) => {
    const leaky = DISK.bytes();
    leaky[4 + 128 + 100] = 0xff; // Marks some free sectors as used.
    box.write("DISK_0", leaky);
    const expected = Disk.fromBytes(leaky).check().map((problem) => problem.message);
    for (const command of [["run"], ["sweep", "--seeds", "1"]]) {
      await box.run([...command, "--report", "r.json", "args"]);
      assertEquals([expected.length, JSON.parse(box.readText("r.json")).leaks], [1, expected]);
    }
  }),
);
