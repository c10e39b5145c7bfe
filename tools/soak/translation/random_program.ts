// A random program that ends. It is a maze of short pieces, with no care for load delays or page borders, and every way
// back through it costs fuel. At the end each thread writes out its checksum, the data and the writable code.
import { OPEN_MODES, SYSTEM_CALLS, type SystemCallName } from "../../../lib/abi/system_calls.ts";
import { EMPTY_SEGMENT } from "../../../lib/exe/executable.ts";
import { encodeNoff } from "../../../lib/exe/noff.ts";
import { A0, RA, SP, V0 } from "../../../lib/machine/context.ts";
import type { Mnemonic } from "../../../lib/machine/instructions.ts";
import { PAGE_SIZE } from "../../../lib/machine/mmu.ts";
import { concatBytes, wordsToBytes } from "../../../lib/support/bytes.ts";
import type { Random } from "../../../lib/support/random.ts";
import * as words from "./words.ts";
import { randomFields, randomValue, SCRATCH_REGISTERS, wordOf } from "./words.ts";

/** The file that the threads append to. */
export const RESULTS = "r";

const TEMPORARY = 1, DATA = 16, FUEL = 26, CHECKSUM = 27;
const NOP = 0;

/** A word, or a way to make one once all pieces have their addresses. */
type Word = number | ((address: number) => number);

export interface Habits {
  readonly fuel: number;
  readonly threads: number;
  /** Whether it makes no system call until the end. */
  readonly isQuiet: boolean;
}

class Maze {
  readonly #pieces: Word[][] = [];
  /** Of each piece, and then of the data. */
  readonly #addresses = [0];
  readonly #count: number;
  readonly #dataBytes: number;
  /** From this piece on, code is in the data segment, and is overwritten. */
  readonly #firstWritable: number;

  constructor(readonly random: Random, readonly habits: Habits) {
    this.#count = 5 + random.below(120);
    this.#dataBytes = 4 * (16 + random.below(200));
    this.#firstWritable = random.below(2) === 0 ? this.#count : 1 + random.below(this.#count);
    this.#pieces.push(this.#beginning());
    while (this.#pieces.length < this.#count - 1) this.#pieces.push(this.#piece(this.#pieces.length));
    this.#pieces.push([...this.#useFuel(), (at) => this.#branch("beq", {}, at, 1), NOP], this.#ending());
    for (const piece of this.#pieces) this.#addresses.push(this.#addresses.at(-1)! + 4 * piece.length);
  }

  toNoff(): Uint8Array {
    const code = this.#pieces.flat().map((word, index) => typeof word === "number" ? word : word(4 * index));
    const bytes = concatBytes([wordsToBytes(code), this.random.bytes(this.#dataBytes)]);
    const split = this.#addresses[this.#firstWritable];
    return encodeNoff({
      code: { address: 0, bytes: bytes.subarray(0, split) },
      readOnly: EMPTY_SEGMENT,
      data: { address: split, bytes: bytes.subarray(split) },
      bss: { address: 0, size: 0 },
    }, "native");
  }

  #beginning(): Word[] {
    const afterForks = 12 * this.habits.threads;
    const fork = [load(A0, afterForks), ...call("ThreadFork")];
    return [
      ...Array.from({ length: this.habits.threads }, () => fork).flat(),
      this.#addressOf(DATA, this.#count + 1),
      ...loadLarge(FUEL, this.habits.fuel),
      ...SCRATCH_REGISTERS.flatMap((register) => loadLarge(register, randomValue(this.random))),
    ];
  }

  #piece(number: number): Word[] {
    const { random } = this;
    const isBack = random.below(3) === 0;
    const target = isBack ? 1 + random.below(number) : Math.min(number + 1 + random.below(6), this.#count - 1);
    const toll = isBack ? this.#useFuel() : [];
    const fields = randomFields(random), kind = random.below(100);
    if (kind < 50) return Array.from({ length: 1 + random.below(6) }, () => this.#plain());
    if (kind < 65) return mixIn(random.pick(SCRATCH_REGISTERS));
    if (kind < 85) {
      const name = random.pick(words.BRANCHES);
      return [...toll, (at) => this.#branch(name, fields, at, target), this.#plain()];
    }
    if (kind < 87) return [...toll, () => wordOf("jal", { immediate: this.#addresses[target] / 4 }), this.#plain()];
    if (kind < 90) {
      return [...toll, this.#addressOf(TEMPORARY, target), wordOf("jalr", { rs: TEMPORARY, rd: RA }), this.#plain()];
    }
    if (kind < 96 && number >= this.#firstWritable) return this.#overwriting();
    if (kind < 98 && !this.habits.isQuiet) return call(random.pick(["Add", "ThreadYield"]));
    if (kind === 99 && random.below(8) === 0) {
      return [wordOf(random.pick([...words.OVERFLOWING, ...words.ACCESSES]), fields)]; // may be fatal
    }
    return [this.#plain()];
  }

  /** An instruction that goes on to the next. */
  #plain(): number {
    const { random } = this, fields = randomFields(random);
    if (random.below(5) < 3) return wordOf(random.pick(words.HARMLESS), fields);
    const name = random.pick(words.ACCESSES), onStack = random.below(3) === 0;
    const offset = onStack ? -1 - random.below(2 * PAGE_SIZE) : random.below(this.#dataBytes);
    return wordOf(name, { ...fields, rs: onStack ? SP : DATA, immediate: words.alignedFor(name, offset) });
  }

  /** Changes the constant in the instruction that follows, sometimes to what it was. */
  #overwriting(): Word[] {
    return [
      wordOf("andi", { rs: FUEL, rt: TEMPORARY, immediate: this.random.pick([0, 1, 0x400, 0xffff]) }),
      (at) => wordOf("sh", { rt: TEMPORARY, immediate: at + 4 }),
      wordOf("addiu", { rs: CHECKSUM, rt: CHECKSUM }),
    ];
  }

  #useFuel(): Word[] {
    const toEnding: Word = (at) => this.#branch("bltz", { rs: FUEL }, at, this.#count);
    return [toEnding, wordOf("addiu", { rs: FUEL, rt: FUEL, immediate: -1 })];
  }

  #ending(): Word[] {
    const [A1, A2] = [A0 + 1, A0 + 2];
    return [
      ...SCRATCH_REGISTERS.flatMap(mixIn),
      wordOf("sw", { rt: CHECKSUM, rs: DATA }),
      load(TEMPORARY, RESULTS.charCodeAt(0)),
      wordOf("sw", { rt: TEMPORARY, rs: SP }),
      wordOf("or", { rd: A0, rs: SP }),
      load(A1, OPEN_MODES.APPEND),
      ...call("Open"),
      wordOf("or", { rd: A2, rs: V0 }),
      this.#addressOf(A0, this.#firstWritable),
      () => load(A1, this.#addresses.at(-1)! + this.#dataBytes - this.#addresses[this.#firstWritable]),
      ...call("Write"),
      wordOf("or", { rd: A0, rs: CHECKSUM }),
      ...call("ThreadExit"),
    ];
  }

  #addressOf(register: number, piece: number): Word {
    return () => load(register, this.#addresses[piece]);
  }

  #branch(name: Mnemonic, fields: words.Fields, from: number, piece: number): number {
    return wordOf(name, { ...fields, immediate: (this.#addresses[piece] - from - 4) / 4 });
  }
}

function load(register: number, value: number): number {
  return wordOf("ori", { rt: register, immediate: value });
}

function loadLarge(register: number, value: number): number[] {
  const low = wordOf("ori", { rs: register, rt: register, immediate: value });
  return [wordOf("lui", { rt: register, immediate: value >> 16 }), low];
}

function call(name: SystemCallName): number[] {
  return [load(V0, SYSTEM_CALLS[name].number), wordOf("syscall")];
}

/** The checksum becomes 33 times itself, plus the register. */
function mixIn(register: number): number[] {
  return [
    wordOf("sll", { rd: TEMPORARY, rt: CHECKSUM, shift: 5 }),
    wordOf("addu", { rd: CHECKSUM, rs: CHECKSUM, rt: TEMPORARY }),
    wordOf("addu", { rd: CHECKSUM, rs: CHECKSUM, rt: register }),
  ];
}

export function randomProgram(random: Random, habits: Habits): Uint8Array {
  return new Maze(random, habits).toNoff();
}
