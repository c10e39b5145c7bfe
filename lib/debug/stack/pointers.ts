// Memory on the heap has no name and no type of its own, so it takes those of a pointer that leads to it.
import { symbolsOf, unlessDamaged } from "../symbols/symbols.ts";
import { isOpenArray, partAt, plain, sizeOf, type Type } from "../symbols/types.ts";
import { framesOf, type Inspectable, wordIn } from "./frames.ts";
import { locationIn, type Named, variablesOf } from "./variables.ts";

export interface Pointer {
  /** As C writes it: `queue->slots[2]`. */
  readonly name: string;
  readonly target: Type;
  readonly value: number;
}

/** Where the block ends that a pointer leads into, if it leads into one. */
export type BlockEnds = (pointer: number) => number | undefined;

const SEARCHED_FRAMES = 16;
/** The search is for a name that a person would write, and is made often. */
const MOST_HOPS = 4, MOST_OBJECTS = 2000;

/** The pointers into the block that holds an address: the first thread's before the others', and short names first. */
export function pointersInto(address: number, threads: readonly Inspectable[], endOf: BlockEnds): Pointer[] {
  return unlessDamaged(() => {
    const found: Pointer[] = [];
    for (const pointer of new PointerWalk(threads, endOf).all()) {
      const end = endOf(pointer.value) ?? pointer.value + sizeOf(pointer.target);
      if (address < pointer.value || address >= end) continue;
      // A pointer to a struct knows the type of each member. One to a member would take the rest for an array.
      if (plain(pointer.target).kind === "record") return [pointer, ...found];
      found.push(pointer);
    }
    return found;
  }, () => []);
}

/** For an address at or after the pointer's value. */
export function namedThrough(pointer: Pointer, address: number): Named {
  const { target, value } = pointer;
  const index = endsInOpenArray(target) ? 0 : Math.floor((address - value) / sizeOf(target));
  const start = value + index * sizeOf(target), { path, type, offset, isVolatile } = partAt(target, address - start);
  const name = path === "" ? `${pointer.name}[${index}]` : followedBy(element(pointer, index), path);
  return { name, type, address: start + offset, isVolatile };
}

function endsInOpenArray(type: Type): boolean {
  const record = plain(type), last = record.kind === "record" ? record.members()?.at(-1) : undefined;
  return last !== undefined && isOpenArray(last.type);
}

/** Breadth first, from the variables of the threads and of the program. */
class PointerWalk {
  #objects = 0;

  constructor(readonly threads: readonly Inspectable[], readonly endOf: BlockEnds) {}

  *all(): Iterable<Pointer> {
    let level = this.#roots();
    for (let hop = 0; hop < MOST_HOPS; hop++) {
      const pointers: Pointer[] = [];
      for (const pointer of level) {
        pointers.push(pointer);
        yield pointer;
      }
      level = this.#behind(pointers);
    }
  }

  *#roots(): Iterable<Pointer> {
    for (const thread of this.threads) {
      for (const frame of framesOf(thread).take(SEARCHED_FRAMES)) {
        for (const variable of frame.source?.file.isLibrary ? [] : variablesOf(frame)) {
          const { name, type } = variable, at = locationIn(frame, variable);
          if (at.in === "memory") yield* this.#within(name, type, at.address);
          if (at.in === "register") yield* this.#pointer(name, type, frame.registers[at.register]);
        }
      }
    }
    for (const { variables } of symbolsOf(this.threads[0].process.program.executable).files) {
      for (const { name, type, fixedAddress } of variables) {
        if (fixedAddress !== undefined) yield* this.#within(name, type, fixedAddress);
      }
    }
  }

  *#behind(pointers: readonly Pointer[]): Iterable<Pointer> {
    for (const pointer of pointers) {
      const { target, value } = pointer, size = sizeOf(target);
      const end = holdsPointers(target) ? this.endOf(value) ?? value + size : value;
      for (let index = 0; value + (index + 1) * size <= end && this.#objects < MOST_OBJECTS; index++) {
        yield* this.#within(element(pointer, index), target, value + index * size);
      }
    }
  }

  *#within(name: string, type: Type, address: number): Iterable<Pointer> {
    if (!holdsPointers(type) || this.#objects++ >= MOST_OBJECTS) return;
    const bare = plain(type);
    if (bare.kind === "array") {
      for (let index = 0; index < (bare.length ?? 0) && this.#objects < MOST_OBJECTS; index++) {
        yield* this.#within(`${name}[${index}]`, bare.element, address + index * sizeOf(bare.element));
      }
    } else if (bare.kind === "record") {
      for (const member of bare.members() ?? []) {
        yield* this.#within(
          followedBy(name, member.name ? `.${member.name}` : ""),
          member.type,
          address + member.offset,
        );
      }
    } else yield* this.#pointer(name, type, wordIn(this.threads[0].process.memory, address));
  }

  *#pointer(name: string, type: Type, value: number | undefined): Iterable<Pointer> {
    const bare = plain(type);
    if (bare.kind !== "pointer" || !value || sizeOf(bare.target) === 0) return;
    if (["void", "function"].includes(plain(bare.target).kind)) return;
    yield { name, target: bare.target, value };
  }
}

/** Whether it may: a struct is not looked into. */
function holdsPointers(type: Type): boolean {
  const bare = plain(type);
  return bare.kind === "array" ? holdsPointers(bare.element) : bare.kind === "pointer" || bare.kind === "record";
}

/** The first struct that `p` leads to is `p->`, ready for a member's name. */
function element({ name, target }: Pointer, index: number): string {
  return index === 0 && plain(target).kind === "record" ? `${name}->` : `${name}[${index}]`;
}

function followedBy(name: string, path: string): string {
  return name + (name.endsWith("->") ? path.slice(1) : path);
}
