// The whole system, through the library: many short runs, and one long copy.
import { assertEquals } from "@std/assert";
import { Random } from "../../lib/support/random.ts";
import { Disk, run } from "../../mod.ts";
import { printRow } from "./processes.ts";

const BOOTS = 5000;
const ROUNDS = 5;

function millisecondsOf(work: () => void): number {
  const start = performance.now();
  work();
  return performance.now() - start;
}

function copyingTime(bytes: number): number {
  const original = Disk.format({ system: true, size: "16M" }), contents = new Random(1).bytes(bytes);
  original.writeFile("from", contents);
  const times = Array.from({ length: ROUNDS }, () => {
    const disk = original.clone();
    const time = millisecondsOf(() => run(disk, ["cp", "from", "to"], { maxTicks: Infinity }));
    assertEquals(disk.readFile("to"), contents);
    return time;
  });
  return times.sort((a, b) => a - b)[ROUNDS >> 1];
}

const system = Disk.format({ system: true });
const booting = millisecondsOf(() => {
  for (let boot = 0; boot < BOOTS; boot++) assertEquals(run(system.clone(), ["echo", "hi"]).stdout, "hi\n");
});
printRow(`clone, boot and run echo hi, ${BOOTS} times`, booting, `${(1000 * BOOTS / booting).toFixed(0)} a second`);

// The large one goes first, so that warming up does not flatter the ratio.
const [large, small] = [4096, 400].map((kibibytes) => copyingTime(1024 * kibibytes));
printRow("cp of 400 KiB in the guest", small);
printRow("cp of 4 MiB in the guest", large, `${(large / small).toFixed(1)} times as long`);
