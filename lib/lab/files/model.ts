// What the file system should do, with no disk and no threads: one call at a time, on plain values.

import { MAX_NAME_BYTES, nameBytes } from "../../fs/format/entries.ts";
import { EXECUTE, READ, WRITE } from "../../fs/format/header.ts";
import { SECTOR_SIZE, sectorsFor } from "../../fs/format/layout.ts";
import {
  bytesResult,
  type Call,
  DONE,
  type HandleCall,
  type PathCall,
  REFUSED,
  type Result,
  statusResult,
} from "./calls.ts";
import type { Tree } from "./tree.ts";

interface Node {
  readonly kind: "file" | "directory";
  readonly protection: number;
  readonly links: number;
  readonly parent: number;
  readonly data: Uint8Array;
  readonly entries: ReadonlyMap<string, number>;
}

interface Place {
  readonly directory: number;
  readonly name: string;
  readonly id: number | undefined;
}

const ROOT = 0;
const BLANK = { links: 1, parent: ROOT, data: new Uint8Array(0), entries: new Map() };

/** Thrown to refuse a call. It is no Error, as a stack trace would cost more than the call. */
const REFUSAL = Symbol("refusal");

function demand(condition: boolean): asserts condition {
  if (!condition) throw REFUSAL;
}

/** What things cost on a disk, in sectors. Each file and directory but the root also costs one for its header. */
export interface Costs {
  /** What an empty file system has free. */
  readonly free: number;
  /** What so many sectors of contents take, with their index. */
  withIndex(sectors: number): number;
  /** The contents of a directory with so many names. */
  directory(names: number): number;
}

/** For a layout that is not known: nothing is refused for want of space, and directories have no size. */
const BOUNDLESS: Costs = { free: Infinity, withIndex: (sectors) => sectors, directory: () => 0 };

export class Model {
  #nodes = new Map<number, Node>([[ROOT, { ...BLANK, kind: "directory", protection: 7 }]]);
  /** By "thread slot". */
  #handles = new Map<string, number>();
  #cwds = new Map<number, number>();
  #lastId = ROOT;

  constructor(readonly costs: Costs = BOUNDLESS) {}

  /** The result of a call and the state after it. This model stays as it is. */
  after(thread: number, call: Call): { model: Model; result: Result } {
    const model = this.#copy();
    try {
      return { model, result: model.#apply(thread, call) ?? DONE };
    } catch (error) {
      if (error !== REFUSAL) throw error;
      return { model: this, result: REFUSED };
    }
  }

  /** The state after a remount: nothing is open, and every thread is at the root. */
  remounted(): Model {
    const model = this.#copy();
    model.#handles.clear();
    model.#cwds.clear();
    for (const id of new Set(this.#handles.values())) model.#collect(id);
    return model;
  }

  hasOpen(thread: number, slot: number): boolean {
    return this.#handles.has(`${thread} ${slot}`);
  }

  get freeSectors(): number {
    let { free } = this.costs;
    if (free === Infinity) return free;
    for (const [id, node] of this.#nodes) {
      free -= (id === ROOT ? 0 : 1) + this.costs.withIndex(sectorsFor(this.#sizeOf(node)));
    }
    return free;
  }

  /** The contents of the file that a thread has open; none if the slot is free. */
  dataInSlot(thread: number, slot: number): Uint8Array {
    return this.#nodes.get(this.#handles.get(`${thread} ${slot}`) ?? ROOT)!.data;
  }

  tree(id = ROOT, path = "", tree: Tree = new Map()): Tree {
    const { kind, protection, links, data, entries } = this.#node(id);
    tree.set(path || "/", { kind, protection, links, data });
    for (const [name, child] of entries) this.tree(child, `${path}/${name}`, tree);
    return tree;
  }

  /** Equal only for models that would answer every call alike. */
  fingerprint(): string {
    const nodes = [...this.#nodes].map((
      [id, node],
    ) => [id, { ...node, data: bytesResult(node.data) }, [...node.entries]]);
    return JSON.stringify([nodes, [...this.#handles].sort(), [...this.#cwds].sort()]);
  }

  #copy(): Model {
    const model = new Model(this.costs);
    model.#nodes = new Map(this.#nodes);
    model.#handles = new Map(this.#handles);
    model.#cwds = new Map(this.#cwds);
    model.#lastId = this.#lastId;
    return model;
  }

  #apply(thread: number, call: Call): Result | void {
    if (call.name === "space") return String(this.freeSectors * SECTOR_SIZE);
    if (call.name === "pathOf") return this.#pathOf(this.#cwds.get(thread) ?? ROOT) || "/";
    return "path" in call ? this.#byPath(thread, call) : this.#byHandle(`${thread} ${call.slot}`, call);
  }

  #byPath(thread: number, call: PathCall): Result | void {
    const place = this.#resolve(thread, call.path);
    demand(!("protection" in call) || (call.protection & 7) === call.protection);
    if (call.name === "create") return this.#create(place, "file", call.protection);
    if (call.name === "mkdir") return this.#create(place, "directory", 7);
    const { id } = place;
    demand(id !== undefined);
    const node = this.#node(id);
    const allows = (kind: Node["kind"], bits: number) => node.kind === kind && (node.protection & bits) === bits;
    switch (call.name) {
      case "remove":
      case "rmdir":
        demand(node.kind === (call.name === "remove" ? "file" : "directory"));
        this.#setEntry(place, undefined);
        return this.#loseName(id);
      case "rename":
        return this.#rename(place, id, this.#resolve(thread, call.to));
      case "link": {
        const target = this.#resolve(thread, call.to);
        demand(node.kind === "file" && target.id === undefined && this.#costOfEntry(target) <= this.freeSectors);
        this.#setEntry(target, id);
        return this.#update(id, { links: node.links + 1 });
      }
      case "chmod":
        return this.#update(id, { protection: call.protection });
      case "stat":
        return statusResult({ ...node, size: this.#sizeOf(node) });
      case "readDir":
        demand(allows("directory", READ));
        return `[${[...node.entries.keys()].sort()}]`;
      case "chdir":
        demand(allows("directory", EXECUTE));
        return void this.#cwds.set(thread, id);
      case "open":
        demand(allows("file", call.needed) && !this.#handles.has(`${thread} ${call.slot}`));
        return void this.#handles.set(`${thread} ${call.slot}`, id);
    }
  }

  #byHandle(handle: string, call: HandleCall): Result | void {
    const id = this.#handles.get(handle);
    demand(id !== undefined);
    const node = this.#node(id);
    const size = node.data.length;
    switch (call.name) {
      case "read":
        return bytesResult(node.data.subarray(call.position, call.position + call.length));
      case "write":
        return String(this.#write(id, call.position, call.bytes));
      case "append": {
        const count = this.#write(id, size, call.bytes);
        return `${count} up to ${size + count}`;
      }
      case "truncate":
        demand(call.size <= this.#largestSize(node));
        return this.#update(id, { data: resized(node.data, call.size) });
      case "fstat":
        return statusResult({ ...node, size });
      case "close":
        this.#handles.delete(handle);
        return this.#collect(id);
    }
  }

  #resolve(thread: number, path: string): Place {
    demand(path !== "");
    let place: Place = { directory: ROOT, name: ".", id: path.startsWith("/") ? ROOT : this.#cwds.get(thread) ?? ROOT };
    for (const name of path.split("/").filter((name) => name !== "")) {
      const directory = place.id;
      demand(directory !== undefined && nameBytes(name) <= MAX_NAME_BYTES);
      const node = this.#node(directory);
      demand(node.kind === "directory" && (node.protection & EXECUTE) !== 0);
      place = { directory, name, id: name === "." ? directory : name === ".." ? node.parent : node.entries.get(name) };
    }
    return place;
  }

  #create(place: Place, kind: Node["kind"], protection: number): void {
    const cost = 1 + this.#costOfEntry(place);
    demand(place.id === undefined && cost <= this.freeSectors);
    this.#setEntry(place, ++this.#lastId);
    this.#nodes.set(this.#lastId, { ...BLANK, kind, protection, parent: place.directory });
  }

  #rename(source: Place, id: number, target: Place): void {
    for (let above = target.directory; above !== ROOT; above = this.#node(above).parent) demand(above !== id);
    if (target.id !== undefined) {
      demand(this.#node(target.id).kind === this.#node(id).kind && target.id !== source.directory);
    } else if (target.directory !== source.directory) demand(this.#costOfEntry(target) <= this.freeSectors);
    this.#setEntry(source, target.id === id ? id : undefined);
    this.#setEntry(target, id);
    this.#update(id, { parent: target.directory });
    if (target.id !== undefined && target.id !== id) this.#loseName(target.id);
  }

  #write(id: number, position: number, bytes: Uint8Array): number {
    if (bytes.length === 0) return 0;
    const node = this.#node(id);
    const count = Math.min(bytes.length, this.#largestSize(node) - position);
    demand(count > 0);
    const data = resized(node.data, Math.max(node.data.length, position + count));
    data.set(bytes.subarray(0, count), position);
    this.#update(id, { data });
    return count;
  }

  #setEntry({ directory, name }: Place, id: number | undefined): void {
    const node = this.#node(directory);
    demand(name !== "." && name !== ".." && (node.protection & WRITE) !== 0);
    const entries = new Map(node.entries);
    if (id === undefined) entries.delete(name);
    else entries.set(name, id);
    this.#update(directory, { entries });
  }

  #loseName(id: number): void {
    demand(this.#node(id).entries.size === 0);
    this.#update(id, { links: this.#node(id).links - 1 });
    this.#collect(id);
  }

  #collect(id: number): void {
    if (this.#node(id).links === 0 && ![...this.#handles.values()].includes(id)) this.#nodes.delete(id);
  }

  #pathOf(id: number): string {
    if (id === ROOT) return "";
    const { parent } = this.#node(id);
    return `${this.#pathOf(parent)}/${[...this.#node(parent).entries].find(([, child]) => child === id)![0]}`;
  }

  #sizeOf({ kind, data, entries }: Node): number {
    return kind === "file" ? data.length : this.costs.directory(entries.size) * SECTOR_SIZE;
  }

  #costOfEntry(place: Place): number {
    const { size } = this.#node(place.directory).entries, { withIndex, directory } = this.costs;
    return withIndex(directory(size + 1)) - withIndex(directory(size));
  }

  #largestSize({ data }: Node): number {
    const budget = this.costs.withIndex(sectorsFor(data.length)) + this.freeSectors;
    let sectors = budget;
    while (this.costs.withIndex(sectors) > budget) sectors--;
    return sectors * SECTOR_SIZE;
  }

  /** Refuses one that is gone, which can only be a removed working directory. */
  #node(id: number): Node {
    const node = this.#nodes.get(id);
    demand(node !== undefined);
    return node;
  }

  #update(id: number, changes: Partial<Node>): void {
    this.#nodes.set(id, { ...this.#node(id), ...changes });
  }
}

function resized(data: Uint8Array, size: number): Uint8Array {
  const copy = new Uint8Array(size);
  copy.set(data.subarray(0, size));
  return copy;
}
