// Calls as plain values, and how they are put to a file system, by its interface alone.

import { crc32 } from "../../fs/format/checksum.ts";
import { protectionText } from "../../fs/format/header.ts";
import type { FileStatus, FileSystem, OpenFile } from "../../fs/interface.ts";
import { SystemError } from "../../support/errno.ts";
import type { Task } from "../../threads/task.ts";

export type PathCall =
  | { name: "mkdir" | "remove" | "rmdir" | "stat" | "readDir" | "chdir"; path: string }
  | { name: "create" | "chmod"; path: string; protection: number }
  | { name: "rename" | "link"; path: string; to: string }
  | { name: "open"; path: string; needed: number; slot: number };

/** `slot` is one of the calling thread's places for an open file. */
export type HandleCall =
  | { name: "read"; slot: number; position: number; length: number }
  | { name: "write"; slot: number; position: number; bytes: Uint8Array }
  | { name: "append"; slot: number; bytes: Uint8Array }
  | { name: "truncate"; slot: number; size: number }
  | { name: "fstat" | "close"; slot: number };

export type Call = PathCall | HandleCall | { name: "space" } | { name: "pathOf" };

/** What a call gave, as text. A guest sees the same -1 for every refusal, so the reason is no part of it. */
export type Result = string;
export const DONE = "done";
export const REFUSED = "refused";

/** A guest is not told where its append ended, so it may leave that out. */
export function isSameResult(seen: Result, expected: Result): boolean {
  return seen === expected || expected.startsWith(`${seen} up to `);
}

export function bytesResult(bytes: Uint8Array): Result {
  return `${bytes.length} bytes, checksum ${crc32(bytes)}`;
}

export function statusResult({ kind, size, links, protection }: Omit<FileStatus, "number">): Result {
  return `${kind}, size ${size}, links ${links}, protection ${protection}`;
}

/** As a line of code, in which the slots are the variables f, g, h and so on. */
export function describeCall(call: Call): string {
  const file = "slot" in call ? String.fromCharCode("f".charCodeAt(0) + call.slot) : "";
  if (call.name === "open") return `${file} = open(${JSON.stringify(call.path)}, ${protectionText(call.needed)})`;
  const shown = Object.entries(call).filter(([key]) => key !== "name" && key !== "slot")
    .map(([, value]) => value instanceof Uint8Array ? `${value.length} bytes` : JSON.stringify(value));
  return `${file && `${file}.`}${call.name === "fstat" ? "stat" : call.name}(${shown.join(", ")})`;
}

/** One thread's view of a file system: its working directory and its open files. */
export class Caller {
  /** What a result leaves out, for reports: the bytes of the latest read, and the reason for the latest refusal. */
  lastRead: Uint8Array = new Uint8Array(0);
  lastRefusal: SystemError | undefined;
  readonly #fs: FileSystem;
  #cwd: unknown;
  readonly #files = new Map<number, OpenFile>();

  constructor(fs: FileSystem) {
    this.#fs = fs;
    this.#cwd = fs.root;
  }

  /** The disk is sound, so EIO is a fault and is thrown on. */
  *perform(call: Call): Task<Result> {
    try {
      if (call.name === "space") return String((yield* this.#fs.space()).free);
      if (call.name === "pathOf") return yield* this.#fs.pathOf(this.#cwd);
      return ("path" in call ? yield* this.#byPath(call) : yield* this.#byHandle(call)) ?? DONE;
    } catch (error) {
      if (!(error instanceof SystemError) || error.code === "EIO") throw error;
      this.lastRefusal = error;
      return REFUSED;
    }
  }

  *closeAll(): Task {
    for (const file of this.#files.values()) yield* file.close();
  }

  *#byPath(call: PathCall): Task<Result | void> {
    const [fs, cwd] = [this.#fs, this.#cwd];
    switch (call.name) {
      case "mkdir":
      case "remove":
      case "rmdir":
        return yield* fs[call.name](cwd, call.path);
      case "create":
      case "chmod":
        return yield* fs[call.name](cwd, call.path, call.protection);
      case "rename":
      case "link":
        return yield* fs[call.name](cwd, call.path, call.to);
      case "stat":
        return statusResult(yield* fs.stat(cwd, call.path));
      case "readDir":
        return `[${yield* fs.readDir(cwd, call.path)}]`;
      case "chdir":
        this.#cwd = yield* fs.chdir(cwd, call.path);
        return;
      case "open":
        if (this.#files.has(call.slot)) return REFUSED;
        this.#files.set(call.slot, yield* fs.open(cwd, call.path, call.needed));
    }
  }

  *#byHandle(call: HandleCall): Task<Result | void> {
    const file = this.#files.get(call.slot);
    if (file === undefined) return REFUSED;
    switch (call.name) {
      case "read":
        return bytesResult(this.lastRead = yield* file.read(call.position, call.length));
      case "write":
        return String(yield* file.write(call.position, call.bytes));
      case "append": {
        const { count, end } = yield* file.append(call.bytes);
        return `${count} up to ${end}`;
      }
      case "truncate":
        return yield* file.truncate(call.size);
      case "fstat":
        return statusResult(yield* file.stat());
      case "close":
        this.#files.delete(call.slot);
        return yield* file.close();
    }
  }
}
