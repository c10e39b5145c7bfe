// What going back costs at the end of a run of 50 million instructions, against one second and against the run itself.
import process from "node:process";
import { compile, Debugger, Disk, type Motion, run } from "../../mod.ts";
import { median, printRow } from "./processes.ts";

const INSTRUCTIONS = 50e6;
const TARGET_MS = 1000;
const ROUNDS = 5;

const SOURCE = `#include <syscall.h>
int cells[256];
int mix(int a, int b) { return a * 31 + (b ^ a >> 3); }
void work(void) {
    for (int i = 0;; i++) {
        int other = cells[(i * 7) & 255];
        cells[i & 255] = mix(other, i);
    }
}
int main(int argc, char **argv) {
    if (argc > 1) ThreadFork(work);
    work();
}`;

/** Nothing here waits, so on an idle host this is also the time on the clock. */
function cpuMilliseconds(work: () => unknown): number {
  const before = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

function medianOf(work: () => unknown): number {
  return median(Array.from({ length: ROUNDS }, () => cpuMilliseconds(work)));
}

const disk = Disk.format();
disk.writeFile("/p", compile(SOURCE, { debug: true, optimize: 0 }));
let isOnTarget = true;
for (const [title, ...argv] of [["one thread", "p"], ["two threads", "p", "fork"]]) {
  const debug = new Debugger(disk, argv);
  const tick = debug.go(debug.stop.tick + INSTRUCTIONS + 10_000).tick;
  if (debug.report().stats.userTicks < INSTRUCTIONS) throw new Error("the run is too short");
  const plain = medianOf(() => run(disk, argv, { maxTicks: tick }));
  printRow(`${title}: the run itself`, plain);
  const printMotion = (motion: Motion, note = ""): void => {
    const time = medianOf(() => debug.go(motion));
    isOnTarget &&= time < TARGET_MS;
    printRow(`  ${motion}${note}`, time, `${(time / plain).toFixed(2)} times the run`);
  };
  for (const motion of ["reverse-stepi", "reverse-step", "reverse-next"] as const) printMotion(motion);
  const watch = debug.watch("cells[3]").number;
  printMotion("reverse-continue", ", to a watchpoint");
  debug.delete(watch);

  const watched = new Debugger(disk, argv, { maxTicks: tick / 10 });
  watched.breakAt("nowhere");
  const time = cpuMilliseconds(() => watched.go("continue"));
  const millions = watched.report().stats.userTicks / time / 1000;
  printRow("  a tenth of it, with a breakpoint set", time, `${millions.toFixed(1)} million instructions a second`);
}
console.log(`  every step back took ${isOnTarget ? "less" : "NOT less"} than a second`);
