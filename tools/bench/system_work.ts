// One round of system.ts, with the library whose folder is the argument. It prints its times as JSON.
import { assertEquals } from "@std/assert";
import { join, toFileUrl } from "@std/path";
import { Random } from "../../lib/support/random.ts";
import type * as Library from "../../mod.ts";
import { median } from "./processes.ts";

const BOOTS = 5000;
const COPIES = 5;

const { Disk, run }: typeof Library = await import(toFileUrl(join(Deno.args[0], "mod.ts")).href);

function millisecondsOf(work: () => void): number {
  const start = performance.now();
  work();
  return performance.now() - start;
}

function bootingTime(): number {
  const system = Disk.format({ system: true });
  return millisecondsOf(() => {
    for (let boot = 0; boot < BOOTS; boot++) assertEquals(run(system.clone(), ["echo", "hi"]).stdout, "hi\n");
  });
}

function copyingTime(bytes: number): number {
  const original = Disk.format({ system: true, size: "16M" }), contents = new Random(1).bytes(bytes);
  original.writeFile("from", contents);
  return median(Array.from({ length: COPIES }, () => {
    const disk = original.clone();
    const time = millisecondsOf(() => run(disk, ["cp", "from", "to"], { maxTicks: Infinity }));
    assertEquals(disk.readFile("to"), contents);
    return time;
  }));
}

console.log(JSON.stringify([
  [`clone, boot and run echo hi, ${BOOTS} times`, bootingTime()],
  ["cp of 4 MiB in the guest", copyingTime(4096 * 1024)],
  ["cp of 400 KiB in the guest", copyingTime(400 * 1024)],
]));
