import { assert, assertEquals } from "@std/assert";
import { diskWith, runAudited, runC } from "../../../tools/testing/guests.ts";
import { PAGE_SIZE, PageTable, REFERENCED, VALID } from "../../machine/mmu.ts";
import { PAGER_NAMES } from "../options.ts";
import { FrameTable } from "./frame_table.ts";
import { type Pager, PAGERS } from "./replacement.ts";

function threeFrames(pager: Pager) {
  const frames = new FrameTable(3, PAGERS[pager], 1);
  const pageTable = new PageTable();
  const evicted: number[] = [];
  const owner = {
    process: { id: 1 },
    pageTable,
    evict(page: number) {
      pageTable.set(page, 0);
      evicted.push(page);
    },
  };
  function touch(page: number) {
    if (pageTable.get(page) === 0) frames.loaded(frames.allocate(owner, page));
    pageTable.set(page, VALID | REFERENCED);
  }
  return { frames, touch, evicted };
}

/** Gives the pages that three frames lose, for a string of references. */
function evictions(pager: Pager, references: number[]) {
  const { touch, evicted } = threeFrames(pager);
  references.forEach(touch);
  return evicted;
}

Deno.test("FIFO evicts the oldest page, and the clock spares one that was used again", () => {
  assertEquals(evictions("fifo", [1, 2, 3, 4, 2, 5, 6]), [1, 2, 3]);
  assertEquals(evictions("clock", [1, 2, 3, 4, 2, 5, 6]), [1, 3, 2]);
});

Deno.test("a freed frame is used before any page is evicted, and its new page is the youngest", () => {
  const { frames, touch, evicted } = threeFrames("fifo");
  [1, 2, 3].forEach(touch);
  frames.release(0);
  [4, 5, 6, 7].forEach(touch);
  assertEquals(evicted, [2, 3, 4]);
});

Deno.test("a program computes the same, in the same user ticks, with any memory and pager", () => {
  const disk = diskWith({
    main: `int seeds[100] = {3, 1, 4}, table[3000];
      int main(void) {
        unsigned sum = 0;
        for (int round = 0; round < 3; round++)
          for (int i = 0; i < 3000; i++) sum = sum * 31 + (table[i * 701 % 3000] += seeds[i % 100]++ + i);
        printf("%u", sum);
      }`,
  });
  const roomy = runAudited(disk, ["main"], { frames: 1000 });
  assertEquals(roomy.stats.swapWrites, 0);
  for (const pager of PAGER_NAMES) {
    for (const frames of [4, 16]) {
      const { stdout, stats } = runAudited(disk, ["main"], { pager, frames });
      assertEquals([stdout, stats.userTicks], [roomy.stdout, roomy.stats.userTicks]);
      assert(stats.swapWrites > 1000 && stats.swapReads > 1000);
    }
  }
});

Deno.test("many processes get on with four frames and the shortest quantum", () => {
  const { status } = runC(
    `int cells[200];
    int main(int argc) {
      int sum = 0, ids[8];
      if (argc > 1) { for (int i = 0; i < 200; i++) sum += cells[i * 33 % 200] = i; return sum; }
      for (int i = 0; i < 8; i++) ids[i] = Exec("main child");
      for (int i = 0; i < 8; i++) sum += Join(ids[i]);
      return sum;
    }`,
    { frames: 4, quantum: 1 },
  );
  assertEquals(status, 8 * 19900);
});

Deno.test("a file's name may lie across two pages that are both in swap", () => {
  const disk = diskWith({
    main: `char area[4096];
      int main(void) {
        char *name = (char *)(((int)area + 256) & ~127) - 4;
        strcpy(name, "straddle");
        for (int i = 1024; i < 4096; i++) area[i] = 1;
        return Create(name, 6);
      }`,
  });
  const pagesFromSwap: number[] = [];
  let name = 0;
  runAudited(disk, ["main"], {
    frames: 4,
    onEvent: (event) => {
      if (event.type === "call") name = event.name === "Create" ? event.args[0] : 0;
      if (name && event.type === "page-fault" && event.source === "swap") {
        pagesFromSwap.push(Math.floor(event.address / PAGE_SIZE) - Math.floor(name / PAGE_SIZE));
      }
      if (event.type === "return") name = 0;
    },
  });
  assertEquals([pagesFromSwap, disk.exists("straddle")], [[0, 1], true]);
});

Deno.test("only touched pages cost a fault, so a 12 MB bss starts at once", () => {
  const { status, stats } = runC(
    "char big[12000000]; int main(void) { big[11999999] = 7; return big[11999999] + big[6000000]; }",
  );
  assertEquals(status, 7);
  assert(stats.pageFaults < 10);
});

Deno.test("a stack holds 64 KiB, and a thread's stack is zero again for the next thread", () => {
  const using = (bytes: number) =>
    runC(`int main(void) { volatile char a[${bytes}]; for (int i = ${bytes} - 1; i >= 0; i--) a[i] = 1; }`).status;
  assertEquals([using(65_400), using(65_600)], [0, 139]);
  const { status } = runC(`
    void mark(void) { volatile int cells[500]; int old = cells[0]; cells[0] = 42; ThreadExit(old); }
    int main(void) { return ThreadJoin(ThreadFork(mark)) + ThreadJoin(ThreadFork(mark)); }`);
  assertEquals(status, 0);
});
