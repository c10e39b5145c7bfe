// The contracts of the file system and of the pipe, as checks.
import type { BlockDevice } from "../fs/block_device.ts";
import { SECTOR_SIZE } from "../fs/format/layout.ts";
import type { FileStatus, FileSystem, OpenFile } from "../fs/interface.ts";
import type { Parts } from "../kernel/parts.ts";
import type { Task } from "../threads/task.ts";
import { AN_OBJECT, type Guard, isCount, isTask, type Terms } from "./guard.ts";

/** Runs one operation, which may refuse. */
function operation<Result>(
  guard: Guard,
  what: string,
  start: () => Task<Result>,
  gives?: Terms<Result>["gives"],
): Task<Result> {
  return guard.task(what, start, { mayRefuse: true, keepsNoLock: true, gives: gives ?? NOT_A_TASK });
}

const NOT_A_TASK = ["its result", (result: unknown): boolean => !isTask(result)] as const;

const A_STATUS = [
  "a kind, a number, a size, links and a protection",
  (status: FileStatus): boolean =>
    ["file", "directory"].includes(status?.kind) && isCount(status.protection, 7) &&
    [status.number, status.size, status.links].every((value) => isCount(value)),
] as const;

const STRINGS = [
  "an array of strings",
  (names: string[]): boolean => Array.isArray(names) && names.every((name) => typeof name === "string"),
] as const;

export function guardFileSystem(mount: Parts["fileSystem"], guard: Guard): Parts["fileSystem"] {
  return function* (device, threads, mounting): Task<FileSystem> {
    const fs = yield* guard.task("mount", () => mount(guardDevice(device), threads, mounting), { gives: AN_OBJECT });
    return {
      root: guard.call("root", () => fs.root),
      create: (cwd, path, protection) => operation(guard, "create", () => fs.create(cwd, path, protection)),
      *open(cwd, path, needed): Task<OpenFile> {
        return guardFile(yield* operation(guard, "open", () => fs.open(cwd, path, needed), AN_OBJECT), guard);
      },
      remove: (cwd, path) => operation(guard, "remove", () => fs.remove(cwd, path)),
      mkdir: (cwd, path) => operation(guard, "mkdir", () => fs.mkdir(cwd, path)),
      rmdir: (cwd, path) => operation(guard, "rmdir", () => fs.rmdir(cwd, path)),
      rename: (cwd, from, to) => operation(guard, "rename", () => fs.rename(cwd, from, to)),
      link: (cwd, from, to) => operation(guard, "link", () => fs.link(cwd, from, to)),
      chmod: (cwd, path, protection) => operation(guard, "chmod", () => fs.chmod(cwd, path, protection)),
      stat: (cwd, path) => operation(guard, "stat", () => fs.stat(cwd, path), A_STATUS),
      readDir: (cwd, path) => operation(guard, "readDir", () => fs.readDir(cwd, path), STRINGS),
      chdir: (cwd, path) => operation(guard, "chdir", () => fs.chdir(cwd, path)),
      pathOf: (cwd) => operation(guard, "pathOf", () => fs.pathOf(cwd), ["a path", (path) => typeof path === "string"]),
      space: () =>
        operation(guard, "space", () => fs.space(), [
          "the total and the free bytes",
          (space) => isCount(space?.total) && isCount(space.free, space.total),
        ]),
      audit: fs.audit && (() => guard.task("audit", () => fs.audit!(), { gives: STRINGS })),
      unmount: () => guard.task("unmount", () => fs.unmount()),
    };
  };
}

function guardFile(file: OpenFile, guard: Guard): OpenFile {
  return {
    read: (position, length) =>
      operation(guard, "read", () => file.read(position, length), [
        `a Uint8Array of at most ${length} bytes`,
        (bytes) => bytes instanceof Uint8Array && bytes.length <= length,
      ]),
    write: (position, bytes) =>
      operation(guard, "write", () => file.write(position, bytes), [
        `a count of at most ${bytes.length}`,
        (count) => isCount(count, bytes.length),
      ]),
    append: (bytes) =>
      operation(guard, "append", () => file.append(bytes), [
        `a count of at most ${bytes.length}, and an end`,
        (result) => isCount(result?.count, bytes.length) && isCount(result.end),
      ]),
    truncate: (size) => operation(guard, "truncate", () => file.truncate(size)),
    stat: () => operation(guard, "stat", () => file.stat(), A_STATUS),
    close: () => operation(guard, "close", () => file.close()),
  };
}

/** A bad request throws in the caller, and so names its line, rather than later in the disk's interrupt. */
function guardDevice(device: BlockDevice): BlockDevice {
  const transfer = (method: "read" | "write") => (sectors: readonly number[], bytes: Uint8Array): Task => {
    if (!Array.isArray(sectors)) throw new TypeError(`device.${method} takes an array of sector numbers`);
    for (const sector of sectors) {
      if (!isCount(sector, device.sectorCount - 1)) throw new RangeError(`the disk has no sector ${sector}`);
    }
    if (!(bytes instanceof Uint8Array) || bytes.length !== sectors.length * SECTOR_SIZE) {
      throw new RangeError(`device.${method} takes a Uint8Array with ${SECTOR_SIZE} bytes for each sector`);
    }
    return device[method]([...sectors], bytes);
  };
  return { sectorCount: device.sectorCount, read: transfer("read"), write: transfer("write") };
}

export function guardPipe(make: Parts["pipe"], guard: Guard): Parts["pipe"] {
  return (threads, name) => {
    const pipe = guard.make("its function", () => make(threads, name));
    return {
      get size(): number {
        return guard.call("size", () => pipe.size, { gives: ["a count", isCount] });
      },
      read({ size, fill }): Task<number> {
        let filled = 0;
        function checkedFill(bytes: Uint8Array): void {
          if (!(bytes instanceof Uint8Array)) throw new TypeError("fill takes a Uint8Array");
          if (filled > 0) throw new RangeError("fill may be called only once, since it starts afresh each time");
          if (bytes.length > size) {
            throw new RangeError(`fill is given ${bytes.length} bytes, and has room for ${size}`);
          }
          fill(bytes);
          filled = bytes.length;
        }
        return operation(guard, "read", () => pipe.read({ size, fill: checkedFill }), [
          "the count of the bytes that it filled in",
          (count) => count === filled,
        ]);
      },
      write({ size, read }): Task<number> {
        function checkedRead(offset: number, length: number): Uint8Array {
          if (isCount(offset, size) && isCount(length, size - offset)) return read(offset, length);
          throw new RangeError(`a source of ${size} bytes has no ${length} at ${offset}`);
        }
        return operation(guard, "write", () => pipe.write({ size, read: checkedRead }), [
          `a count of at most ${size}`,
          (count) => isCount(count, size),
        ]);
      },
      closeReadEnd: () => operation(guard, "closeReadEnd", () => pipe.closeReadEnd()),
      closeWriteEnd: () => operation(guard, "closeWriteEnd", () => pipe.closeWriteEnd()),
    };
  };
}
