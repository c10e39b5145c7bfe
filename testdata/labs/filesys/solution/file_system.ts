// Every call but read runs under one lock, as one transaction.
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
import { namesIn, removeName, setName } from "./directory.ts";
import {
  FIRST_FREE_SECTOR,
  FREE_MAP_SECTOR,
  MAGIC_SECTOR,
  ORPHANS_SECTOR,
  readSector,
  ROOT_SECTOR,
  viewOf,
} from "./disk.ts";
import { FileHeader } from "./file_header.ts";
import { Bitmap, freeMapOf } from "./free_map.ts";
import { replayJournal, Transaction } from "./journal.ts";
import { MyOpenFile } from "./open_file.ts";
import {
  directoryAt,
  EXECUTE,
  existing,
  fileAt,
  type Place,
  READ,
  requireChangeable,
  requireVacant,
  resolve,
  type WorkingDirectory as Cwd,
} from "./paths.ts";
import { Store } from "./store.ts";

const MAGIC = 0x4d794602;

export default function* mount(device: BlockDevice, threads: Threads): Task<FileSystem<Cwd>> {
  if (viewOf(yield* readSector(device, MAGIC_SECTOR)).getUint32(0) !== MAGIC) yield* format(device);
  yield* replayJournal(device);
  const store = new Store(device, threads);
  yield* store.freeOrphans();
  return new MyFileSystem(store);
}

function* format(device: BlockDevice): Task {
  const transaction = new Transaction(device), freeMap = new Bitmap(transaction.blank(FREE_MAP_SECTOR));
  for (let sector = 0; sector < FIRST_FREE_SECTOR; sector++) freeMap.mark(sector);
  transaction.blank(ORPHANS_SECTOR);
  Object.assign(new FileHeader(transaction, ROOT_SECTOR), { isDirectory: true, parent: ROOT_SECTOR }).save();
  viewOf(transaction.blank(MAGIC_SECTOR)).setUint32(0, MAGIC);
  yield* transaction.commit();
}

class MyFileSystem implements FileSystem<Cwd> {
  readonly root: Cwd = { sector: ROOT_SECTOR, isRemoved: false };
  readonly #visited = new Map<number, Cwd>();

  constructor(readonly store: Store) {}

  create(cwd: Cwd, path: string, protection: number): Task {
    return this.#at(cwd, path, (place) => make(place, { protection: checked(protection) }));
  }

  mkdir(cwd: Cwd, path: string): Task {
    return this.#at(cwd, path, (place) => make(place, { isDirectory: true, parent: place.directory.sector }));
  }

  open(cwd: Cwd, path: string, needed: number): Task<OpenFile> {
    const { store } = this;
    return this.#at(cwd, path, function* (place) {
      return new MyOpenFile(store, store.retain(fileAt(place, needed).sector));
    });
  }

  remove(cwd: Cwd, path: string): Task {
    return this.#at(cwd, path, (place) => this.#remove(place, fileAt(place, 0)));
  }

  rmdir(cwd: Cwd, path: string): Task {
    return this.#at(cwd, path, (place) => this.#remove(place, directoryAt(place, 0)));
  }

  rename(cwd: Cwd, from: string, to: string): Task {
    return this.store.atomically((transaction) => this.#rename(transaction, cwd, from, to));
  }

  link(cwd: Cwd, from: string, to: string): Task {
    return this.#at(cwd, from, function* (source) {
      const header = fileAt(source, 0), target = yield* resolve(header.transaction, cwd, to);
      requireVacant(target);
      header.links++;
      header.save();
      yield* setName(target.directory, target.name, header.sector);
    });
  }

  chmod(cwd: Cwd, path: string, protection: number): Task {
    return this.#at(cwd, path, function* (place) {
      Object.assign(existing(place), { protection: checked(protection) }).save();
    });
  }

  stat(cwd: Cwd, path: string): Task<FileStatus> {
    return this.#at(cwd, path, function* (place) {
      return existing(place).status();
    });
  }

  readDir(cwd: Cwd, path: string): Task<string[]> {
    return this.#at(cwd, path, function* (place) {
      return [...(yield* namesIn(directoryAt(place, READ))).keys()].sort();
    });
  }

  chdir(cwd: Cwd, path: string): Task<Cwd> {
    const visited = this.#visited;
    return this.#at(cwd, path, function* (place) {
      const { sector } = directoryAt(place, EXECUTE);
      if (!visited.has(sector)) visited.set(sector, { sector, isRemoved: false });
      return visited.get(sector)!;
    });
  }

  pathOf(cwd: Cwd): Task<string> {
    return this.store.atomically(function* (transaction) {
      if (cwd.isRemoved) throw new SystemError("ENOENT");
      let path = "";
      for (let { sector } = cwd; sector !== ROOT_SECTOR;) {
        const { parent } = yield* FileHeader.fetch(transaction, sector);
        const siblings = yield* namesIn(yield* FileHeader.fetch(transaction, parent));
        path = `/${[...siblings].find(([, child]) => child === sector)![0]}${path}`;
        sector = parent;
      }
      return path || "/";
    });
  }

  space(): Task<{ total: number; free: number }> {
    return this.store.atomically(function* (transaction) {
      const free = new Bitmap(yield* transaction.read(FREE_MAP_SECTOR)).countClear();
      return { total: transaction.device.sectorCount * SECTOR_SIZE, free: free * SECTOR_SIZE };
    });
  }

  *unmount(): Task {}

  #at<Result>(cwd: Cwd, path: string, work: (place: Place) => Task<Result>): Task<Result> {
    return this.store.atomically(function* (transaction) {
      return yield* work(yield* resolve(transaction, cwd, path));
    });
  }

  *#remove(place: Place, header: FileHeader): Task {
    requireChangeable(place);
    yield* removeName(place.directory, place.name);
    yield* this.#loseName(header);
  }

  *#rename(transaction: Transaction, cwd: Cwd, from: string, to: string): Task {
    const source = yield* resolve(transaction, cwd, from), target = yield* resolve(transaction, cwd, to);
    const moved = existing(source), replaced = target.header;
    requireChangeable(source);
    requireChangeable(target);
    if (replaced?.sector === moved.sector) return;
    for (let above = target.directory; above.sector !== ROOT_SECTOR;) {
      if (above.sector === moved.sector) throw new SystemError("EINVAL");
      above = yield* FileHeader.fetch(transaction, above.parent);
    }
    if (replaced) (moved.isDirectory ? directoryAt : fileAt)(target, 0);
    yield* setName(target.directory, target.name, moved.sector);
    yield* removeName(yield* FileHeader.fetch(transaction, source.directory.sector), source.name);
    moved.parent = target.directory.sector;
    moved.save();
    if (replaced) yield* this.#loseName(replaced);
  }

  /** Memory changes here, so nothing may be refused after it. */
  *#loseName(header: FileHeader): Task {
    if (header.isDirectory && header.size > 0) throw new SystemError("ENOTEMPTY");
    const visited = this.#visited.get(header.sector);
    if (visited) visited.isRemoved = true;
    this.#visited.delete(header.sector);
    yield* this.store.unlink(header);
  }
}

function* make(place: Place, fields: Partial<FileHeader>): Task {
  requireVacant(place);
  const { directory, name } = place, { transaction } = directory;
  const header = Object.assign(new FileHeader(transaction, (yield* freeMapOf(transaction)).allocate()), fields);
  header.save();
  yield* setName(directory, name, header.sector);
}

function checked(protection: number): number {
  if ((protection & 7) !== protection) throw new SystemError("EINVAL");
  return protection;
}
