// The mistakes that a program can make with malloc and free.
import { SYSTEM_CALLS } from "../abi/system_calls.ts";
import { registersOf } from "../debug/stack/frames.ts";
import type { Process, UserThread } from "../kernel/process/process.ts";
import type { Access } from "../machine/access.ts";
import { A0, V0 } from "../machine/context.ts";
import { counted, hex } from "../support/text.ts";
import { type FindingPlace, placeAt, type Remark, siteOf } from "./finding.ts";
import type { Block, Heap } from "./heap.ts";
import type { HeapCall } from "./library_calls.ts";

const SYSCALL = 0x0000000c;

export function checkAccess(process: Process, heap: Heap, access: Access): Remark | undefined {
  const stray = heap.strayIn(access, process.space.map.heapEnd);
  if (stray === undefined) return undefined;
  const { address, block } = stray, what = `${access.isWrite ? "write" : "read"} of ${counted(access.size, "byte")}`;
  if (block === undefined) {
    return {
      kind: "heap-overrun",
      message: `${what} at ${hex(address)}, which is in no block of the heap`,
      places: [],
    };
  }
  const places = historyOf(process, block), its = `block of ${counted(block.size, "byte")}`;
  if (block.freedAt !== undefined) return { kind: "use-after-free", message: `${what} in a freed ${its}`, places };
  const where = address < block.address ? `before the start of a ${its}` : `past the end of a ${its}`;
  return { kind: "heap-overrun", message: `${what} ${where} (offset ${access.address - block.address})`, places };
}

function historyOf(process: Process, { allocatedAt, freedAt }: Block): FindingPlace[] {
  const freed = freedAt === undefined ? [] : [placeAt(process, "the block was freed", freedAt)];
  return [placeAt(process, "the block was allocated", allocatedAt), ...freed];
}

/** One call of the heap, from its first instruction to its return. */
export class HeapVisit {
  readonly #site: number;
  /** What `realloc` was given, which stays the caller's if it fails. */
  #given: Block | undefined;
  /** The bytes that the last instruction asked of Sbrk. */
  #asked = 0;

  constructor(readonly thread: UserThread, readonly heap: Heap, readonly call: HeapCall) {
    const hasLines = thread.process.program.executable.debugSections !== undefined;
    this.#site = hasLines ? siteOf(thread) : call.returnsTo - 8;
  }

  /** A block is freed at once, since another thread may be given it before this one is back. */
  begin(): Remark | undefined {
    const { heap, call: { name, first: address }, thread: { process } } = this;
    if ((name !== "free" && name !== "realloc") || address === 0) return undefined;
    this.#given = heap.live.get(address);
    if (this.#given !== undefined) return void heap.free(this.#given, this.#site);

    const block = heap.blockAt(address), places = block ? historyOf(process, block) : [];
    if (block?.address === address) {
      return { kind: "double-free", message: `${name} of a block that is free already`, places };
    }
    const why = block ? `is ${counted(address - block.address, "byte")} into a block` : "did not come from malloc";
    return { kind: "wild-free", message: `${name} of ${hex(address)}, which ${why}`, places };
  }

  /** Before each of its instructions. */
  step(word: number): void {
    if (this.#asked > 0 && this.thread.context.registers[V0] !== -1) {
      this.heap.grow(this.thread.context.registers[V0], this.#asked);
    }
    const registers = word === SYSCALL ? registersOf(this.thread.context) : undefined;
    this.#asked = registers?.[V0] === SYSTEM_CALLS.Sbrk.number ? registers[A0] : 0;
  }

  /** Gives the new block, if there is one. */
  end(): Block | undefined {
    const { name, first, second } = this.call, address = registersOf(this.thread.context)[V0];
    if (name === "free") return undefined;
    if (address === 0) return void (this.#given && this.heap.add(this.#given));
    const size = { malloc: first, calloc: first * second, realloc: second, aligned_alloc: second }[name];
    const block = { address, size, allocatedAt: this.#site };
    this.heap.add(block);
    return block;
  }
}
