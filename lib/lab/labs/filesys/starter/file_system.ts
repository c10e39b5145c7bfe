// A file system like that of the original Nachos: one directory of ten names, files of 512 bytes at most, no locks.
//
// A call fetches what it needs, changes it in memory, and writes it back last. So one that throws has changed nothing.
import {
  type BlockDevice,
  type FileStatus,
  type FileSystem,
  type OpenFile,
  SECTOR_SIZE,
  SystemError,
  type Task,
  type Threads,
} from "nachos";
import { Directory } from "./directory.ts";
import { FREE_MAP_SECTOR, MAGIC_SECTOR, readSector, ROOT_SECTOR, viewOf, writeSector } from "./disk.ts";
import { FileHeader } from "./file_header.ts";
import { FreeMap } from "./free_map.ts";
import { MyOpenFile } from "./open_file.ts";

/** Change it whenever you change the layout, and your old DISK is formatted afresh. */
const MAGIC = 0x4d794601;

/** The kernel calls this once, as it boots. */
export default function* mount(device: BlockDevice, threads: Threads): Task<FileSystem<number>> {
  const first = yield* readSector(device, MAGIC_SECTOR);
  if (viewOf(first).getUint32(0) !== MAGIC) yield* format(device);
  return new MyFileSystem(device, threads);
}

function* format(device: BlockDevice): Task {
  const freeMap = new FreeMap(), first = new Uint8Array(SECTOR_SIZE);
  for (const sector of [MAGIC_SECTOR, FREE_MAP_SECTOR, ROOT_SECTOR]) freeMap.mark(sector);
  yield* FileHeader.allocate(ROOT_SECTOR, freeMap).writeBack(device);
  yield* freeMap.writeBack(device);
  viewOf(first).setUint32(0, MAGIC);
  yield* writeSector(device, MAGIC_SECTOR, first);
}

/** A working directory is the sector of that directory's header. */
class MyFileSystem implements FileSystem<number> {
  readonly root = ROOT_SECTOR;

  constructor(readonly device: BlockDevice, readonly threads: Threads) {}

  *create(cwd: number, path: string, protection: number): Task {
    if (isRoot(path)) throw new SystemError("EEXIST");
    const rootFile = yield* this.#openAt(ROOT_SECTOR), directory = yield* Directory.fetchFrom(rootFile);
    const freeMap = yield* FreeMap.fetchFrom(this.device);
    const header = FileHeader.allocate(freeMap.allocate(), freeMap);
    directory.add(nameIn(path), header.sector);
    yield* header.writeBack(this.device);
    yield* freeMap.writeBack(this.device);
    yield* directory.writeBack(rootFile);
  }

  *open(cwd: number, path: string, needed: number): Task<OpenFile> {
    if (isRoot(path)) throw new SystemError("EISDIR");
    return yield* this.#openAt(yield* this.#find(path));
  }

  *remove(cwd: number, path: string): Task {
    if (isRoot(path)) throw new SystemError("EISDIR");
    const rootFile = yield* this.#openAt(ROOT_SECTOR), directory = yield* Directory.fetchFrom(rootFile);
    const freeMap = yield* FreeMap.fetchFrom(this.device);
    const header = yield* FileHeader.fetchFrom(this.device, directory.find(nameIn(path)));
    header.deallocate(freeMap);
    directory.entries.delete(nameIn(path));
    yield* directory.writeBack(rootFile);
    yield* freeMap.writeBack(this.device);
  }

  *stat(cwd: number, path: string): Task<FileStatus> {
    const header = yield* FileHeader.fetchFrom(this.device, yield* this.#find(path));
    return header.status(isRoot(path) ? "directory" : "file");
  }

  *readDir(cwd: number, path: string): Task<string[]> {
    if ((yield* this.#find(path)) !== ROOT_SECTOR) throw new SystemError("ENOTDIR");
    const directory = yield* Directory.fetchFrom(yield* this.#openAt(ROOT_SECTOR));
    return [...directory.entries.keys()].sort();
  }

  *chmod(cwd: number, path: string, protection: number): Task {
    throw new SystemError("ENOSYS", "chmod is not written yet");
  }

  *mkdir(cwd: number, path: string): Task {
    throw new SystemError("ENOSYS", "mkdir is not written yet");
  }

  *rmdir(cwd: number, path: string): Task {
    throw new SystemError("ENOSYS", "rmdir is not written yet");
  }

  *chdir(cwd: number, path: string): Task<number> {
    throw new SystemError("ENOSYS", "chdir is not written yet");
  }

  *pathOf(cwd: number): Task<string> {
    return "/";
  }

  *rename(cwd: number, from: string, to: string): Task {
    throw new SystemError("ENOSYS", "rename is not written yet");
  }

  *link(cwd: number, from: string, to: string): Task {
    throw new SystemError("ENOSYS", "link is not written yet");
  }

  *space(): Task<{ total: number; free: number }> {
    const freeMap = yield* FreeMap.fetchFrom(this.device);
    return { total: this.device.sectorCount * SECTOR_SIZE, free: freeMap.countFree() * SECTOR_SIZE };
  }

  *unmount(): Task {}

  /** The sector of the header that a path leads to. */
  *#find(path: string): Task<number> {
    if (isRoot(path)) return ROOT_SECTOR;
    const directory = yield* Directory.fetchFrom(yield* this.#openAt(ROOT_SECTOR));
    return directory.find(nameIn(path));
  }

  *#openAt(sector: number): Task<OpenFile> {
    return new MyOpenFile(this.device, yield* FileHeader.fetchFrom(this.device, sector));
  }
}

function isRoot(path: string): boolean {
  return path === "/" || path === ".";
}

/** With one directory, "a", "/a" and "./a" are the same file. */
function nameIn(path: string): string {
  const name = path.replace(/^\.?\//, "");
  if (name === "" || name.includes("/")) throw new SystemError("ENOENT");
  return name;
}
