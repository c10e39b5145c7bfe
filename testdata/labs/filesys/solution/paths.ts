import { encodeText, SystemError, type Task } from "nachos";
import { findName } from "./directory.ts";
import { ROOT_SECTOR } from "./disk.ts";
import { FileHeader } from "./file_header.ts";
import type { Transaction } from "./journal.ts";

export const READ = 4, WRITE = 2, EXECUTE = 1;
const NAME_BYTES = 120;

/** A sector alone would not do: once the directory is removed, its sector may become another's. */
export interface WorkingDirectory {
  readonly sector: number;
  isRemoved: boolean;
}

/** Where a path leads: its last name, the directory that was searched for it, and what was found. */
export interface Place {
  readonly directory: FileHeader;
  readonly name: string;
  readonly header: FileHeader | undefined;
}

export function* resolve(transaction: Transaction, cwd: WorkingDirectory, path: string): Task<Place> {
  if (path === "" || (cwd.isRemoved && !path.startsWith("/"))) throw new SystemError("ENOENT");
  const start = yield* FileHeader.fetch(transaction, path.startsWith("/") ? ROOT_SECTOR : cwd.sector);
  let place: Place = { directory: start, name: ".", header: start };
  for (const name of path.split("/").filter((name) => name !== "")) {
    const directory = directoryAt(place, EXECUTE);
    if (encodeText(name).length > NAME_BYTES) throw new SystemError("ENAMETOOLONG");
    const sector = name === "."
      ? directory.sector
      : name === ".."
      ? directory.parent
      : yield* findName(directory, name);
    place = {
      directory,
      name,
      header: sector === undefined ? undefined : yield* FileHeader.fetch(transaction, sector),
    };
  }
  return place;
}

export function existing({ header }: Place): FileHeader {
  if (header === undefined) throw new SystemError("ENOENT");
  return header;
}

export function directoryAt(place: Place, needed: number): FileHeader {
  if (!existing(place).isDirectory) throw new SystemError("ENOTDIR");
  return allowing(existing(place), needed);
}

export function fileAt(place: Place, needed: number): FileHeader {
  if (existing(place).isDirectory) throw new SystemError("EISDIR");
  return allowing(existing(place), needed);
}

export function requireChangeable({ directory, name }: Place): void {
  if (name === "." || name === "..") throw new SystemError("EINVAL");
  allowing(directory, WRITE);
}

export function requireVacant(place: Place): void {
  if (place.header !== undefined) throw new SystemError("EEXIST");
  requireChangeable(place);
}

function allowing(header: FileHeader, needed: number): FileHeader {
  if ((header.protection & needed) !== needed) throw new SystemError("EACCES");
  return header;
}
