import { assert, assertEquals, assertNotEquals } from "@std/assert";
import { decodeText, encodeText } from "../support/text.ts";
import { Clock } from "./clock.ts";
import { ConsoleDevice } from "./console.ts";
import { DiskDrive } from "./disk.ts";
import { Timer } from "./timer.ts";

Deno.test("interrupts come in order of time, each at its own tick, also past 2^32", () => {
  const clock = new Clock();
  const seen: [string, number][] = [];
  clock.spend(2 ** 32);
  for (const [name, delay] of [["c", 30], ["a", 10], ["b", 10]] as const) {
    clock.schedule("disk", delay, () => seen.push([name, clock.now - 2 ** 32]));
  }
  clock.spendInUserMode(15);
  clock.idleUntil(clock.pending[0]);
  assertEquals(seen, [["a", 10], ["b", 10], ["c", 30]]);
  assertEquals([clock.userTicks, clock.idleTicks, clock.systemTicks], [15, 15, 2 ** 32]);
});

function firings(timer: Timer, until: number) {
  return Array.from({ length: until }, (_, index) => index + 1).filter((tick) => timer.firedBy(tick));
}

Deno.test("the timer fires every quantum, or with a seed after 1 to twice that", () => {
  assertEquals(firings(new Timer(100), 350), [100, 200, 300]);
  const seeded = firings(new Timer(5, 1), 5000);
  const gaps = new Set(seeded.map((tick, index) => tick - (seeded[index - 1] ?? 0)));
  assertEquals([...gaps].sort((a, b) => a - b), [1, 2, 3, 4, 5, 6, 7, 8, 9, 10]);
  assertEquals(firings(new Timer(5, 1), 5000), seeded);
  assertNotEquals(firings(new Timer(5, 2), 5000), seeded);
});

Deno.test("the timer's moments do not depend on how often it is asked", () => {
  for (const seed of [undefined, 3]) {
    const [often, once] = [new Timer(7, seed), new Timer(7, seed)];
    firings(often, 1000);
    assert(once.firedBy(1000));
    assertEquals(once.firesAt, often.firesAt);
  }
});

Deno.test("a disk request takes the seek, the wait for its sector, and 500 ticks to pass it", () => {
  const clock = new Clock();
  const drive = new DiskDrive(clock, new Uint8Array(1024 * 128));
  const ticksFor = (sector: number, pause = 0) => {
    clock.spend(pause);
    const start = clock.now;
    drive.read(sector, new Uint8Array(128), () => {});
    clock.idleUntil(clock.pending[0]);
    return clock.now - start;
  };
  assertEquals(ticksFor(0), 500);
  assertEquals(ticksFor(3), 2 * 500 + 500);
  assertEquals(ticksFor(4, 10), 16_000 - 10 + 500); // just missed: a whole turn
  assertEquals(ticksFor(2 * 32 + 7), 2 * 500 + 500); // the sector arrives as the head does
});

Deno.test("the power goes right after the chosen write", () => {
  for (const powerCutAfter of [0, 1, 2]) {
    const clock = new Clock();
    const platter = new Uint8Array(4 * 128);
    let cut = false;
    const drive = new DiskDrive(clock, platter, { powerCutAfter, onPowerCut: () => cut = true });
    const write = (sector: number) => drive.write(sector, new Uint8Array(128).fill(1), () => write(sector + 1));
    write(0);
    while (!cut) clock.idleUntil(clock.pending[0]);
    assertEquals([drive.writes, platter.indexOf(0), clock.nextInterruptAt], [
      powerCutAfter,
      powerCutAfter * 128,
      Infinity,
    ]);
  }
});

Deno.test("piped input is held back until a line, a full buffer or the end is there", () => {
  const clock = new Clock();
  const device = new ConsoleDevice(clock, () => {}, false);
  device.supply(encodeText("ab"));
  assertEquals(device.peekLine(10), undefined);
  assertEquals(decodeText(device.peekLine(2)!), "ab");
  device.supply(encodeText("c\nd"));
  assertEquals(decodeText(device.peekLine(10)!), "abc\n");
  device.receive(4, () => {});
  assertEquals(clock.nextInterruptAt, 400);
  device.supply(null);
  assertEquals(decodeText(device.peekLine(10)!), "d");
});

Deno.test("at a terminal the end of input lasts for one read", () => {
  const device = new ConsoleDevice(new Clock(), () => {}, true);
  device.supply(null);
  assertEquals(device.peekLine(10)?.length, 0);
  device.receive(0, () => {});
  assertEquals(device.peekLine(10), undefined);
});

Deno.test("any pending interrupt can be made to come first, and none comes early or is lost", () => {
  const clock = new Clock();
  const log: string[] = [];
  const [, withdrawn, last] = [10, 20, 500].map((delay) =>
    clock.schedule("timer", delay, () => log.push(`${delay} at ${clock.now}`))
  );
  clock.withdraw(withdrawn);
  clock.idleUntil(last);
  clock.spend(100);
  assertEquals([log, clock.idleTicks], [["500 at 500", "10 at 511"], 500]);
});
