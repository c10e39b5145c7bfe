// The blocks that a program has lost: those to which no pointer leads from its variables when it exits.
import { PRESERVED } from "../debug/symbols/prologue.ts";
import { stackTop } from "../kernel/memory/address_map.ts";
import type { Process } from "../kernel/process/process.ts";
import { SP } from "../machine/context.ts";
import { counted } from "../support/text.ts";
import { placeAt, type Remark } from "./finding.ts";
import type { Block, Heap } from "./heap.ts";

const SHOWN_PLACES = 5;

export function leaksIn(process: Process, heap: Heap): Remark | undefined {
  const lost = heap.live.size === 0 ? [] : lostBlocks(process, heap);
  if (lost.length === 0) return undefined;
  const bytesIn = (blocks: readonly Block[]): number => blocks.reduce((sum, { size }) => sum + size, 0);
  const amount = (blocks: readonly Block[]): string =>
    `${counted(bytesIn(blocks), "byte")} in ${counted(blocks.length, "block")}`;
  const bySite = [...Map.groupBy(lost, ({ allocatedAt }) => allocatedAt)].sort(([, a], [, b]) =>
    bytesIn(b) - bytesIn(a)
  );
  return {
    kind: "leak",
    message: `leak: ${amount(lost)} that nothing points to, and that ${lost.length === 1 ? "was" : "were"} never freed`,
    places: bySite.slice(0, SHOWN_PLACES).map(([site, blocks]) =>
      placeAt(process, `${amount(blocks)}, allocated`, site)
    ),
  };
}

/** Any word that looks like a pointer counts as one, so a leak may be missed but is never made up. */
function lostBlocks({ space, threads, program: { executable: { segments } } }: Process, heap: Heap): Block[] {
  const reached = new Set<Block>();
  function follow(word: number): void {
    const block = heap.live.get(word) ?? heap.live.get(heap.blockAt(word)?.address ?? 0);
    if (block !== undefined) reached.add(block);
  }
  function scan(start: number, end: number, skips?: (address: number) => boolean): void {
    for (let at = start & ~3; at < end; at += 4) if (!skips?.(at)) follow(space.peekWord(at));
  }

  // The library's own list of free blocks points at their headers, which are in no block.
  scan(segments.code.bytes.length, space.map.heapEnd, (address) => heap.isMallocs(address));
  for (const { context: { registers }, stack, isInUserMode } of threads) {
    const isInTheMiddle = isInUserMode || threads.size > 1;
    registers.forEach((value, number) => (isInTheMiddle || PRESERVED.includes(number)) && follow(value));
    if (space.map.isMapped(registers[SP], stackTop(stack) - registers[SP])) scan(registers[SP], stackTop(stack));
  }
  for (const { address, size } of reached) scan(address, address + size);
  return [...heap.live.values()].filter((block) => !reached.has(block));
}
