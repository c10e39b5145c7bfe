import { assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { compile, Disk } from "../mod.ts";
import { inSandbox } from "../tools/testing/sandbox.ts";

const SOURCE = `#include <syscall.h>
char got;
void say(void) { Write("b", 1, 1); }
int main(void) {
  Read(&got, 1, 0);
  int id = ThreadFork(say);
  Write(&got, 1, 1);
  ThreadJoin(id);
}`;

Deno.test(
  "explore reports a failure, and its token replays in run, shell and debug, but not on another image",
  inSandbox(async (box) => {
    const disk = Disk.format(), stdin = "a";
    disk.mkdir("/bin");
    disk.writeFile("/bin/sh", compile({ "p.c": SOURCE }, { debug: true }));
    box.write("DISK_0", disk.bytes());
    box.write("expected", "ab");
    box.write("input", stdin);

    const found = await box.run(["explore", "--expect", "expected", "--report", "report", "/bin/sh"], { stdin });
    assertEquals([found.status, found.stderr], [1, ""]);
    assertMatch(found.stdout, /^FAILED in run \d+: line 1 of the output has "ba", not "ab"\n/);
    const { ok, answer, stdout, failure: { kind, replay: { schedule } } } = JSON.parse(box.readText("report"));
    assertEquals([ok, answer, kind, stdout], [false, "failure", "output", "ba"]);
    assertStringIncludes(found.stdout, `nachos run --disk DISK_0 --snapshot --schedule ${schedule} /bin/sh < INPUT\n`);

    const [run, shell, debug, other] = await Promise.all([
      box.run(["run", "--snapshot", "--schedule", schedule, "/bin/sh"], { stdin }),
      box.run(["shell", "--snapshot", "--schedule", schedule], { stdin }),
      box.run(["debug", "--input", "input", "--schedule", schedule, "/bin/sh"], { stdin: "continue\n" }),
      box.run(["run", "--snapshot", "--schedule", schedule, "sh"], { stdin }),
    ]);
    assertEquals([run.stdout, shell.stdout, other.status, other.stdout], ["ba", "ba", 122, ""]);
    assertStringIncludes(debug.stdout, "\nba");
    assertStringIncludes(other.stderr, "found for another program");
    assertEquals(box.read("DISK_0"), disk.bytes());
  }),
);
