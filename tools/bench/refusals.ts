// What a system call costs the host when it fails, against the same call when it succeeds.
import { assertEquals } from "@std/assert";
import { cpuUsage } from "node:process";
import { compile, Disk, run } from "../../mod.ts";

const ROUNDS = 7;

/** Each side makes the same calls. Where a call has to be undone, the failing side fails at that too. */
const PAIRS: readonly [succeeds: string, fails: string, times: number][] = [
  ['Close(Open("f", RO))', 'Close(Open("no", RO))', 20_000],
  ['Stat("f", words)', 'Stat("no", words)', 20_000],
  ['Chdir("/d")', 'Chdir("/no")', 20_000],
  ['Create("new", 6) | Remove("new")', 'Create("f", 6) & Remove("no")', 3000],
  ['Join(Exec("empty"))', 'Join(Exec("no"))', 3000],
  ["Read(words, 1, file)", "Read(words, 1, 99)", 50_000],
  ["Read(words, 1, file)", "Read(0, 1, file)", 50_000],
  ["Write(words, 1, 1)", "Write(words, 1, file)", 20_000],
  ["Seek(0, file)", "Seek(0, 99)", 50_000],
  ["Sbrk(0)", "Sbrk(-1)", 100_000],
];

const disk = Disk.format();
disk.writeFile("f", new Uint8Array(100_000));
disk.mkdir("d");
disk.writeFile("empty", compile("int main(void) { return 0; }"));

/** Gives a function that measures the microseconds of CPU time for one turn of the loop. */
function loopOf(calls: string, fails: boolean, times: number): () => number {
  const own = disk.clone();
  own.writeFile(
    "loop",
    compile(`#include <syscall.h>
      int words[5];
      int main(void) {
        int file = Open("f", RO), failures = 0;
        for (int i = 0; i < ${times}; i++) failures += (int) (${calls}) == -1;
        return failures != ${fails ? times : 0};
      }`),
  );
  return () => {
    const start = cpuUsage();
    assertEquals(run(own, ["loop"], { maxTicks: Infinity }).status, 0, calls);
    const end = cpuUsage();
    return (end.user + end.system - start.user - start.system) / times;
  };
}

for (const [succeeds, fails, times] of PAIRS) {
  const loops = [loopOf(succeeds, false, times), loopOf(fails, true, times)];
  const rounds = Array.from({ length: ROUNDS }, () => loops.map((measure) => measure()));
  const [success, failure] = [0, 1].map((side) => Math.min(...rounds.map((round) => round[side])));
  console.log(
    `${fails.padEnd(32)}${failure.toFixed(2).padStart(7)} µs  ${(failure / success).toFixed(2)} times ${succeeds}`,
  );
}
