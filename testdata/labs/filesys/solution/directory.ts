// Each sector of a directory is a packed list of entries, so a change of one name is a change of one sector.
//
//   0 the name's length, or 0 after the last entry   1-2 the header's sector   then the name
import { decodeText, encodeText, SECTOR_SIZE, type Task } from "nachos";
import { type FileHeader, sectorsFor } from "./file_header.ts";

const ENTRY_HEAD = 3;

interface Block {
  readonly sector: number;
  readonly entries: Map<string, number>;
  readonly used: number;
}

function* blocksOf(directory: FileHeader): Task<Block[]> {
  const blocks: Block[] = [];
  while (blocks.length < sectorsFor(directory.size)) {
    const sector = yield* directory.sectorOf(blocks.length);
    blocks.push(decode(sector, yield* directory.transaction.read(sector)));
  }
  return blocks;
}

function decode(sector: number, bytes: Uint8Array): Block {
  const entries = new Map<string, number>();
  let at = 0;
  for (; bytes[at] > 0; at += ENTRY_HEAD + bytes[at]) {
    const name = decodeText(bytes.subarray(at + ENTRY_HEAD, at + ENTRY_HEAD + bytes[at]));
    entries.set(name, bytes[at + 1] << 8 | bytes[at + 2]);
  }
  return { sector, entries, used: at };
}

function save(directory: FileHeader, { sector, entries }: Block): void {
  const encoded = [...entries].flatMap(([name, header]) => {
    const bytes = encodeText(name);
    return [bytes.length, header >> 8, header & 0xff, ...bytes];
  });
  directory.transaction.blank(sector).set(encoded);
}

export function* namesIn(directory: FileHeader): Task<Map<string, number>> {
  return new Map((yield* blocksOf(directory)).flatMap(({ entries }) => [...entries]));
}

export function* findName(directory: FileHeader, name: string): Task<number | undefined> {
  return (yield* blocksOf(directory)).find(({ entries }) => entries.has(name))?.entries.get(name);
}

/** Adds the name, or points it elsewhere. */
export function* setName(directory: FileHeader, name: string, header: number): Task {
  const blocks = yield* blocksOf(directory), needed = ENTRY_HEAD + encodeText(name).length;
  let block = blocks.find(({ entries }) => entries.has(name)) ??
    blocks.find(({ used }) => used + needed <= SECTOR_SIZE);
  if (block === undefined) {
    yield* directory.resize(directory.size + SECTOR_SIZE);
    block = { sector: yield* directory.sectorOf(blocks.length), entries: new Map(), used: 0 };
  }
  block.entries.set(name, header);
  save(directory, block);
}

export function* removeName(directory: FileHeader, name: string): Task {
  const blocks = yield* blocksOf(directory), block = blocks.find(({ entries }) => entries.has(name))!;
  block.entries.delete(name);
  save(directory, block);
  if (block.entries.size > 0) return;
  yield* directory.resize((blocks.findLastIndex(({ entries }) => entries.size > 0) + 1) * SECTOR_SIZE);
}
