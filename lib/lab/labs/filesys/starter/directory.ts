// A directory is a file that holds a table of names. Each entry has the same size:
//
//   bytes 0-1  the sector of the file's header     byte 2  the name's length, or 0 if it is unused     then the name
import { decodeText, encodeText, type OpenFile, SystemError, type Task } from "nachos";
import { viewOf } from "./disk.ts";

const ENTRIES = 10, NAME_BYTES = 9, ENTRY_BYTES = 3 + NAME_BYTES;

export class Directory {
  /** The sector of each name's header. */
  constructor(readonly entries: Map<string, number> = new Map()) {}

  static *fetchFrom(file: OpenFile): Task<Directory> {
    const bytes = yield* file.read(0, ENTRIES * ENTRY_BYTES), directory = new Directory();
    for (let at = 0; at < bytes.length; at += ENTRY_BYTES) {
      const name = decodeText(bytes.subarray(at + 3, at + 3 + bytes[at + 2]));
      if (name !== "") directory.entries.set(name, viewOf(bytes).getUint16(at));
    }
    return directory;
  }

  *writeBack(file: OpenFile): Task {
    const bytes = new Uint8Array(ENTRIES * ENTRY_BYTES);
    [...this.entries].forEach(([name, sector], index) => {
      const at = index * ENTRY_BYTES, encoded = encodeText(name);
      viewOf(bytes).setUint16(at, sector);
      bytes[at + 2] = encoded.length;
      bytes.set(encoded, at + 3);
    });
    yield* file.write(0, bytes);
  }

  find(name: string): number {
    const sector = this.entries.get(name);
    if (sector === undefined) throw new SystemError("ENOENT");
    return sector;
  }

  add(name: string, sector: number): void {
    if (this.entries.has(name)) throw new SystemError("EEXIST");
    if (encodeText(name).length > NAME_BYTES) throw new SystemError("ENAMETOOLONG");
    if (this.entries.size === ENTRIES) throw new SystemError("ENOSPC", "the directory is full");
    this.entries.set(name, sector);
  }
}
