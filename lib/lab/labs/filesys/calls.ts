// Short ways to write the calls of a case.
import { type Call, randomBytes } from "nachos/files";
import { Random } from "nachos/lab";

export const R = 4, W = 2, X = 1;

export const create = (path: string, protection = 7): Call => ({ name: "create", path, protection });
export const chmod = (path: string, protection: number): Call => ({ name: "chmod", path, protection });
export const rename = (path: string, to: string): Call => ({ name: "rename", path, to });
export const link = (path: string, to: string): Call => ({ name: "link", path, to });
export const [remove, mkdir, rmdir, chdir, stat, readDir] =
  (["remove", "mkdir", "rmdir", "chdir", "stat", "readDir"] as const).map((name) => (path: string): Call => ({
    name,
    path,
  }));
export const pathOf: Call = { name: "pathOf" };

/** One letter, so many times. */
export function letters(letter: string, length: number): Uint8Array {
  return new Uint8Array(length).fill(letter.charCodeAt(0));
}

/** A count stands for so many bytes that differ from place to place and from one write to the next. */
type Data = number | Uint8Array;

function bytesOf(data: Data, seed: number): Uint8Array {
  return typeof data === "number" ? randomBytes(new Random(seed * 7919 + data), data) : data;
}

/** A variable that holds an open file. */
export class Slot {
  readonly stat: Call;
  readonly close: Call;

  constructor(readonly slot: number) {
    this.stat = { name: "fstat", slot };
    this.close = { name: "close", slot };
  }

  open(path: string, needed: number = R | W): Call {
    return { name: "open", path, needed, slot: this.slot };
  }

  read(position: number, length: number): Call {
    return { name: "read", slot: this.slot, position, length };
  }

  write(position: number, data: Data): Call {
    return { name: "write", slot: this.slot, position, bytes: bytesOf(data, position) };
  }

  append(data: Data): Call {
    return { name: "append", slot: this.slot, bytes: bytesOf(data, -1 - this.slot) };
  }

  truncate(size: number): Call {
    return { name: "truncate", slot: this.slot, size };
  }
}

export const f = new Slot(0), g = new Slot(1);
/** Cases leave this one to what sets them up, and looks at them afterwards. */
export const h = new Slot(2);

/** Makes a file, and leaves it closed. */
export function file(path: string, data: Data): Call[] {
  return [create(path), h.open(path), h.write(0, bytesOf(data, path.charCodeAt(path.length - 1))), h.close];
}
