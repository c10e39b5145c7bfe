// The interpreter and the translator side by side, on code that keeps no rule: branches in delay slots, loads that are
// used too early, wild jumps, stores into the code. They are compared after every burst, and between bursts a make-believe
// kernel moves pages, takes their marks and rewrites words.
import { assertEquals } from "@std/assert";
import { Context, RA } from "../../../lib/machine/context.ts";
import { Cpu, type Trap } from "../../../lib/machine/cpu.ts";
import * as mmu from "../../../lib/machine/mmu.ts";
import { PAGE_SIZE, PageTable, PhysicalMemory } from "../../../lib/machine/mmu.ts";
import { TranslatingCpu } from "../../../lib/engine/translator/translating_cpu.ts";
import { equalBytes } from "../../../lib/support/bytes.ts";
import { Random } from "../../../lib/support/random.ts";
import type { SoakPart } from "../part.ts";
import * as words from "./words.ts";
import { randomFields, randomValue, wordOf } from "./words.ts";

const PAGES = 6;
const WORDS = PAGES * PAGE_SIZE / 4;
const BURSTS = 1500;
/** Address 0, and across the border of two regions. */
const STARTS = [0, 0x8000 - 3 * PAGE_SIZE];
/** They mostly hold addresses in the pages. */
const POINTERS = [16, 17, RA];

function randomWord(random: Random, start: number): number {
  const fields = randomFields(random, random.below(8) > 0 ? words.SCRATCH_REGISTERS : [...POINTERS, 8]);
  const somewhere = start + 4 * random.below(WORDS);
  const kind = random.below(100);
  if (kind < 45) return wordOf(random.pick(words.HARMLESS), fields);
  if (kind < 49) return wordOf(random.pick(words.OVERFLOWING), fields);
  if (kind < 76) {
    const name = random.pick(words.ACCESSES), offset = random.below(12) - 4;
    const immediate = random.below(20) > 0 ? words.alignedFor(name, offset) : offset;
    return wordOf(name, { ...fields, rs: random.pick(POINTERS), immediate });
  }
  if (kind < 82) return wordOf("ori", { rt: random.pick(POINTERS), immediate: somewhere });
  if (kind < 94) return wordOf(random.pick(words.BRANCHES), { ...fields, immediate: random.below(40) - 12 });
  if (kind < 97) return wordOf(random.pick(["j", "jal"]), { immediate: somewhere / 4 });
  if (kind < 99) return wordOf(random.pick(["jr", "jalr"]), { ...fields, rs: random.pick(POINTERS) });
  return random.pick([wordOf("syscall"), wordOf("break"), random.word()]);
}

/** All that it does by chance follows from the seed, so two of them differ only if their CPUs do. */
class Machine {
  readonly context = new Context();
  readonly #table = new PageTable();
  readonly #random: Random;
  readonly #start: number;
  readonly #pages: { number: number; frame: number; flags: number }[];

  constructor(readonly cpu: Cpu, seed: number) {
    const random = this.#random = new Random(seed);
    const start = this.#start = random.pick(STARTS), readOnlyPages = random.below(PAGES);
    this.#pages = Array.from({ length: PAGES }, (_, index) => ({
      number: start / PAGE_SIZE + index,
      frame: index,
      flags: mmu.VALID | (index < readOnlyPages ? 0 : mmu.WRITABLE),
    }));
    for (let index = 0; index < WORDS; index++) cpu.physical.words[index] = randomWord(random, start);
    this.#startAfresh();
  }

  /** Gives all that a kernel could see afterwards. */
  burst(): string {
    const { cpu, context } = this, random = this.#random;
    const trap = cpu.run(context, this.#table, 1 + random.below(200));
    const registers = context.registers.slice();
    if (context.loadRegister !== 0) registers[context.loadRegister] = context.loadValue;
    const entries = this.#pages.map(({ number }) => this.#table.get(number));
    const address = trap === "unaligned" || trap?.endsWith("fault") ? cpu.badAddress : -1;
    const seen =
      `${trap} ${address} after ${cpu.completed} at ${context.pc},${context.nextPc}: ${registers}; ${entries}`;
    if (trap !== undefined) this.#serve(trap, address);
    this.#meddle();
    return seen;
  }

  #serve(trap: Trap, address: number): void {
    const page = this.#pages.find(({ number }) => number === address >> mmu.PAGE_SHIFT);
    if (trap.endsWith("fault") && page !== undefined && this.#table.get(page.number) === 0) {
      return this.#table.set(page.number, page.frame * PAGE_SIZE | page.flags);
    }
    this.context.landPendingLoad();
    if (address === this.context.pc) this.#startAfresh();
    else this.context.jumpTo(this.context.nextPc);
  }

  #meddle(): void {
    const random = this.#random, table = this.#table, memory = this.cpu.physical;
    const [page, other] = [random.pick(this.#pages), random.pick(this.#pages)];
    const action = random.below(40);
    if (action < 4) this.#startAfresh();
    else if (action < 7) table.set(page.number, table.get(page.number) & ~mmu.REFERENCED);
    else if (action === 7 && page.flags & mmu.WRITABLE) {
      memory.words[page.frame * PAGE_SIZE / 4 + random.below(PAGE_SIZE / 4)] = randomWord(random, this.#start);
    } else if (action === 8) {
      const contents = [page, other].map(({ frame }) => memory.bytes.slice(frame * PAGE_SIZE, (frame + 1) * PAGE_SIZE));
      [page.frame, other.frame] = [other.frame, page.frame];
      [page, other].forEach(({ number, frame }, index) => {
        memory.bytes.set(contents[index], frame * PAGE_SIZE);
        table.set(number, 0);
      });
    }
  }

  #startAfresh(): void {
    const { context } = this, random = this.#random;
    const somewhere = (): number => this.#start + 4 * random.below(WORDS);
    context.landPendingLoad();
    for (const register of words.SCRATCH_REGISTERS.slice(1)) context.registers[register] = randomValue(random);
    for (const register of POINTERS) context.registers[register] = somewhere();
    context.jumpTo(somewhere());
  }
}

/** Gives how many instructions ran, and how many of them as translated code. */
export function runInLockstep(seed: number): { total: number; translated: number } {
  const cpu = new TranslatingCpu(new PhysicalMemory(PAGES), "all");
  const [reference, machine] = [new Machine(new Cpu(new PhysicalMemory(PAGES)), seed), new Machine(cpu, seed)];
  let total = 0;
  for (let burst = 0; burst < BURSTS; burst++) {
    const [expected, seen] = [reference.burst(), machine.burst()];
    if (seen !== expected || !equalBytes(cpu.physical.bytes, reference.cpu.physical.bytes)) {
      assertEquals(
        [seen, cpu.physical.words],
        [expected, reference.cpu.physical.words],
        `seed ${seed}, burst ${burst}`,
      );
    }
    total += cpu.completed;
  }
  return { total, translated: cpu.translated };
}

export const lockstep: SoakPart = {
  name: "lockstep",
  defaultCount: 2000,
  run(seed) {
    runInLockstep(seed);
    return 1;
  },
};
