// A CPU that translates hot code to WebAssembly, which the host compiles to its own machine code.
//
// - Nothing in the machine can tell. Translated code does only what is sure to complete and to leave the page table
//   as it is. For all else it returns, and the interpreter carries on from that very instruction.
// - Translations belong to an address space and its virtual addresses, so they outlive evictions.
// - A page that is not writable never changes. In one that is, every word is checked each time it runs.
// - A build waits until interpreting has cost about as much, so no program can be slowed by more than a small factor.
// - The guest supplies only numbers: registers, constants and addresses. The code can reach nothing but the arena.
import type { Context } from "../../machine/context.ts";
import { Cpu, type Trap } from "../../machine/cpu.ts";
import { ADDRESS_SPACE_SIZE, type PageTable, type PhysicalMemory } from "../../machine/mmu.ts";
import { Arena, Exit } from "./arena.ts";
import { Region, REGION_SHIFT } from "./region.ts";

/** The instructions that an address space runs before anyone looks at where it spends them. */
const WARM_UP = 200_000;
/** Fewer instructions than this are interpreted sooner than translated code is entered and left. */
const SHORT_RUN = 32;
/** What a build costs, in interpreted instructions. */
const BUILD_PRICE = 100_000, PAGE_PRICE = 20_000;
/** What it costs to leave translated code and come back, or to stop the interpreter and start it again. */
const DETOUR_PRICE = 20;
/** How often the interpreter stops to be sampled: seldom before the first build, and often after it. */
const COLD_STEPS = 199, WARM_STEPS = 13;
/** The host optimises a function in the background, but uses the result only from the next call on. */
const LONGEST_CALL = 2 ** 17;
/**
 * A slice this short spends much of its time between two entries. After so many for each page, it pays to build
 * a "fine" listing, which has an entry at nearly every instruction.
 */
const SHORT_SLICE = 500, SLICES_A_PAGE = 30_000, EAGER_SLICES = 800;
/** A loop that fails the tests on its way in so often is built wary: see loop.ts. Forced translation gets there soon. */
const OFTEN_UNREADY = 500, EAGER_UNREADY = 3;
const MAX_REGIONS = 16;

/** What the CPU keeps for one address space. */
class Space {
  /** How many instructions to interpret before thinking of translations again. */
  patience = WARM_UP;
  tlb: number | undefined = undefined;
  /** By number. */
  readonly regions: (Region | undefined)[] = [];
  regionCount = 0;
}

export class TranslatingCpu extends Cpu {
  /** How many instructions ran as translated code. */
  translated = 0;
  readonly #isEager: boolean;
  readonly #spaces = new WeakMap<PageTable, Space>();
  #arena: Arena | undefined = undefined;
  #hostRefuses = typeof WebAssembly === "undefined";

  constructor(physical: PhysicalMemory, mode: "hot" | "all") {
    super(physical);
    this.#isEager = mode === "all";
  }

  override run(context: Context, table: PageTable, budget: number): Trap | undefined {
    if (this.#hostRefuses) return super.run(context, table, budget);
    let space = this.#spaces.get(table);
    if (space === undefined) this.#spaces.set(table, space = new Space());

    let left = budget;
    let trap: Trap | undefined;
    while (left > 0 && trap === undefined) {
      let steps = this.#isEager ? 0 : left < SHORT_RUN ? left : space.patience;
      if (steps <= 0) {
        const region = this.#regionAt(context.pc, space, table);
        if (region?.admits(context)) {
          left -= this.#runTranslated(context, space, region, Math.min(left, LONGEST_CALL));
          if (left === 0 || this.#arena!.exit === Exit.Left) continue;
        }
        steps = this.#stepsToInterpret(context, space, table, left);
      }
      trap = super.run(context, table, Math.min(steps, left));
      left -= this.completed;
      space.patience = Math.max(0, space.patience - this.completed);
    }
    this.completed = budget - left;
    if (left === 0 && budget < SHORT_SLICE) this.#noteShortSlice(space.regions[context.pc >>> REGION_SHIFT], space);
    // One trap that comes quickly is mostly followed by another.
    if (trap !== undefined && this.completed < SHORT_RUN) space.patience = Math.max(space.patience, SHORT_RUN);
    return trap;
  }

  #runTranslated(context: Context, space: Space, region: Region, budget: number): number {
    const arena = this.#arena!;
    context.landPendingLoad();
    const completed = arena.call(region.code!, context, budget);
    this.translated += completed;
    const { pc } = context, reached = space.regions[pc >>> REGION_SHIFT];
    if (reached === undefined || arena.exit === Exit.Declined) return completed;
    if (arena.exit === Exit.Left) {
      if (reached.isEntry(pc)) return completed;
      reached.addLanding(pc);
    } else if (arena.exit === Exit.Unready) reached.addUnready(pc);
    this.#warm(reached, space, DETOUR_PRICE);
    return completed;
  }

  #stepsToInterpret({ pc, nextPc }: Context, space: Space, table: PageTable, left: number): number {
    const region = this.#regionAt(pc, space, table);
    if (region === undefined) return COLD_STEPS;
    const toEntry = region.stepsFrom(pc);
    if (toEntry > 0) return nextPc === pc + 4 ? toEntry : 1;
    const steps = this.#isEager ? 1 : space.tlb === undefined ? COLD_STEPS : WARM_STEPS;
    region.addPage(pc);
    this.#warm(region, space, Math.min(steps, left) + (this.#isEager ? 0 : DETOUR_PRICE));
    return steps;
  }

  #regionAt(pc: number, space: Space, table: PageTable): Region | undefined {
    if (pc >>> 0 >= ADDRESS_SPACE_SIZE) return undefined;
    const number = pc >> REGION_SHIFT;
    if (space.regions[number] === undefined && space.regionCount < MAX_REGIONS) {
      space.regions[number] = new Region(number << REGION_SHIFT, table, this.physical);
      space.regionCount++;
    }
    return space.regions[number];
  }

  #noteShortSlice(region: Region | undefined, space: Space): void {
    if (region?.code === undefined || region.isFine) return;
    region.isFine = ++region.shortSlices > (this.#isEager ? EAGER_SLICES : SLICES_A_PAGE * region.pageCount);
    if (region.isFine) this.#build(region, space);
  }

  /** Each build is dearer than the last, so code that keeps changing ends up interpreted. */
  #warm(region: Region, space: Space, instructions: number): void {
    region.heat += instructions;
    const { builds, pageCount } = region;
    const price = this.#isEager ? builds ** 3 >> 10 : (BUILD_PRICE + PAGE_PRICE * pageCount) * (builds + 1);
    if (region.heat >= price) this.#build(region, space);
  }

  #build(region: Region, space: Space): void {
    try {
      const arena = this.#arena ??= new Arena(this.physical);
      space.tlb ??= arena.mirror(region.table);
      if (space.tlb === undefined) region.heat = 0;
      else region.build(space.tlb, arena.memory, this.#isEager ? EAGER_UNREADY : OFTEN_UNREADY);
    } catch (error) {
      if (!isRefusal(error)) throw error;
      this.#hostRefuses = true;
    }
  }
}

/** Whether the host has no memory to spare or forbids new code, as a web page's policy may. Bad code is a bug. */
function isRefusal(error: unknown): boolean {
  if (!(error instanceof WebAssembly.CompileError)) return error instanceof RangeError;
  try {
    new WebAssembly.Module(new Uint8Array([0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0]));
    return false;
  } catch {
    return true;
  }
}
