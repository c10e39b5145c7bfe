// Where names are declared: files hold functions, which hold blocks and the calls that were inlined into them.
import { At, type Entry, Tag } from "../dwarf/entries.ts";
import { locate, type Location, NO_SURROUNDINGS, NOWHERE, type Surroundings } from "../dwarf/locations.ts";
import { covers, type LocatedRange, locationsOf, type Range, rangesOf } from "../dwarf/ranges.ts";
import { wordsToBytes } from "../../support/bytes.ts";
import { encodeText } from "../../support/text.ts";
import type { SourceFile, SourceLine } from "./line_table.ts";
import { asType, nameOfType, typeOf } from "./type_entries.ts";
import type { Type } from "./types.ts";

export class Variable {
  readonly #entry: Entry;
  #locations: readonly LocatedRange[] | undefined;

  constructor(readonly name: string, entry: Entry) {
    this.#entry = entry;
  }

  get isParameter(): boolean {
    return this.#entry.tag === Tag.parameter;
  }

  get type(): Type {
    return typeOf(this.#entry);
  }

  /** The address of a global or static variable. The linker gives 0 to one that it dropped. */
  get fixedAddress(): number | undefined {
    const expression = this.#entry.get(At.location);
    const location = expression instanceof Uint8Array ? locate(expression, NO_SURROUNDINGS) : NOWHERE;
    return location.in === "memory" && location.address !== 0 ? location.address : undefined;
  }

  /** Where it is while the instruction at `pc` is next. */
  locate(pc: number, around: Surroundings): Location {
    const constant = this.#entry.get(At.constant);
    if (constant !== undefined) return { in: "bytes", bytes: constantBytes(constant) };
    const expression = this.expressionAt(pc);
    const location = expression === undefined ? NOWHERE : locate(expression, around);
    return location.in === "memory" && location.address === 0 ? NOWHERE : location;
  }

  /** What `locate` goes by. It is the same object all through one entry of the variable's list. */
  expressionAt(pc: number): Uint8Array | undefined {
    const entry = this.#entry;
    this.#locations ??= locationsOf(entry.own.has(At.location) ? entry : entry.origin ?? entry, At.location);
    return this.#locations.find((range) => covers(range, pc))?.expression;
  }
}

function constantBytes(constant: number | bigint | string | Uint8Array): Uint8Array {
  if (typeof constant === "string") return encodeText(constant + "\0");
  if (constant instanceof Uint8Array) return constant;
  return wordsToBytes([0n, 32n].map((shift) => Number(BigInt.asIntN(32, BigInt(constant) >> shift))));
}

const KINDS: Readonly<Record<number, Scope["kind"] | undefined>> = {
  [Tag.function]: "function",
  [Tag.inlinedCall]: "inlined",
  [Tag.block]: "block",
};

export class Scope {
  readonly kind: "file" | "function" | "inlined" | "block";
  readonly ranges: readonly Range[];
  readonly variables: Variable[] = [];
  /** Only those that have code. */
  readonly children: Scope[] = [];
  /** For an inlined call: the line that makes it. */
  readonly callSite: SourceLine | undefined;
  readonly declaredAt: SourceLine | undefined;
  readonly #entry: Entry;

  constructor(entry: Entry, readonly parent: Scope | undefined, files: readonly (SourceFile | undefined)[]) {
    this.#entry = entry;
    this.kind = parent === undefined ? "file" : KINDS[entry.tag]!;
    this.ranges = parent === undefined ? [] : rangesOf(entry);
    const lineOf = (fileAttribute: number, lineAttribute: number): SourceLine | undefined => {
      const file = files[entry.number(fileAttribute) ?? -1], line = entry.number(lineAttribute);
      return file && line ? { file, line } : undefined;
    };
    this.callSite = lineOf(At.callFile, At.callLine);
    this.declaredAt = lineOf(At.file, At.line);
    if (parent !== undefined && this.ranges.length === 0) return;
    for (const child of entry.children) {
      const name = child.text(At.name);
      const isVariable = child.tag === Tag.variable || child.tag === Tag.parameter;
      if (isVariable && name && !child.own.has(At.declaration)) this.variables.push(new Variable(name, child));
      const scope = KINDS[child.tag] && new Scope(child, this, files);
      if (scope && scope.ranges.length > 0) this.children.push(scope);
    }
  }

  get name(): string {
    return this.#entry.text(At.name) ?? "??";
  }

  /** The first instruction to run. */
  get start(): number {
    const entryPc = this.#entry.isAddress(At.entryPc) ? this.#entry.number(At.entryPc)! : -1;
    return this.covers(entryPc) ? entryPc : this.ranges[0].start;
  }

  /** Of a function or an inlined call. */
  get type(): Type {
    return asType(this.kind === "inlined" ? this.#entry.origin ?? this.#entry : this.#entry);
  }

  /** The function or inlined call that this is, or is a block of. */
  get routine(): Scope {
    return this.kind === "block" ? this.parent!.routine : this;
  }

  /** The function whose code this is part of. */
  get function(): Scope {
    return this.kind === "function" ? this : this.parent?.function ?? this;
  }

  get file(): Scope {
    return this.parent?.file ?? this;
  }

  covers(address: number): boolean {
    return this.ranges.some((range) => covers(range, address));
  }

  innermostAt(address: number): Scope {
    return this.children.find((child) => child.covers(address))?.innermostAt(address) ?? this;
  }

  /** This scope and those whose names it sees, innermost first. An inlined call does not see its caller's. */
  visible(): Scope[] {
    if (this.kind === "file") return [this];
    return [this, ...(this.kind === "block" ? this.parent! : this.file).visible()];
  }

  /** Itself and all inside it. */
  *descendants(): Iterable<Scope> {
    yield this;
    for (const child of this.children) yield* child.descendants();
  }

  frameBaseAt(pc: number): Uint8Array | undefined {
    return locationsOf(this.function.#entry, At.frameBase).find((range) => covers(range, pc))?.expression;
  }

  /** A typedef, or `struct node` and the like if it is defined here. */
  typeNamed(name: string): Type | undefined {
    const entry = this.#declarations().find((child) => nameOfType(child) === name && !child.own.has(At.declaration));
    return entry && asType(entry);
  }

  /** The enum that has this constant. */
  enumWith(name: string): Type | undefined {
    const entry = this.#declarations().find(({ tag, children }) =>
      tag === Tag.enumeration && children.some((child) => child.text(At.name) === name)
    );
    return entry && asType(entry);
  }

  #declarations(): Entry[] {
    return [...this.#entry.children, ...this.#entry.origin?.children ?? []];
  }
}
