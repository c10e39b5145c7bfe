// What the page asks about an image, and does to one. Each call gets its own copy of the bytes.
import { Disk } from "../../lib/api/disk.ts";
import { IMAGE_MAGIC_SIZE, SECTOR_SIZE, sectorAt } from "../../lib/fs/format/layout.ts";
import { ImageError } from "../../lib/fs/image_error.ts";
import { Anatomy, type SectorRole } from "../../lib/image/dump/anatomy.ts";
import { hexLines } from "../../lib/image/dump/formatting.ts";
import { headline, sectorLines } from "../../lib/image/dump/listing.ts";
import type { DirEntry } from "../../lib/image/file_tree.ts";
import { identify } from "../../lib/image/identify.ts";
import { equalBytes } from "../../lib/support/bytes.ts";
import { Digest } from "../../lib/support/digest.ts";
import { SystemError } from "../../lib/support/errno.ts";
import { escapeText } from "../../lib/support/text.ts";
import { Refusal } from "../shared/messages.ts";

const MOST_CELLS = 2048;
/** The largest disk whose map has a cell for each sector. */
const NEW_DISK_BYTES = MOST_CELLS * SECTOR_SIZE;
const ROOM_TO_SPARE = 32 * 1024;

export interface DiskMap {
  readonly title: string;
  readonly sectorCount: number;
  readonly sectorsPerCell: number;
  /** By the first sector of each cell that is in use. The owner is a file's header sector, or 0. */
  readonly cells: readonly { readonly role: SectorRole; readonly owner: number }[];
  /** The sectors that the journal has promised, and that are not yet home. */
  readonly pending: readonly number[];
}

/** As the bytes lie, with no recovery. Undefined for a layout that is not ours. */
function anatomyOf(image: Uint8Array): Anatomy | undefined {
  try {
    return Anatomy.of(image, { raw: true });
  } catch (error) {
    if (error instanceof ImageError) return undefined;
    throw error;
  }
}

export function mapDisk(image: Uint8Array): DiskMap {
  const anatomy = anatomyOf(image), sectors = image.subarray(IMAGE_MAGIC_SIZE);
  const sectorCount = Math.floor(sectors.length / SECTOR_SIZE);
  const sectorsPerCell = 2 ** Math.max(0, Math.ceil(Math.log2(sectorCount / MOST_CELLS)));
  const roleOf = (sector: number): SectorRole =>
    anatomy?.roleOf(sector) ?? (sectorAt(sectors, sector).some((byte) => byte !== 0) ? "data" : "free");
  const cells = Array.from({ length: Math.ceil(sectorCount / sectorsPerCell) }, (_, cell) => {
    const last = Math.min((cell + 1) * sectorsPerCell, sectorCount) - 1;
    let sector = cell * sectorsPerCell;
    while (sector < last && roleOf(sector) === "free") sector++;
    return { role: roleOf(sector), owner: anatomy?.ownerOf(sector)?.sector ?? 0 };
  });
  const title = anatomy
    ? headline(anatomy)
    : `A layout of its own, with ${sectorCount} sectors of ${SECTOR_SIZE} bytes`;
  return { title, sectorCount, sectorsPerCell, cells, pending: anatomy?.pending ?? [] };
}

/** As `nachos dump --raw --sector`. */
export function decodeSector(image: Uint8Array, sector: number): string[] {
  const anatomy = anatomyOf(image);
  if (anatomy !== undefined) return [...sectorLines(anatomy, sector)];
  return [`Sector ${sector}`, ...hexLines(sectorAt(image.subarray(IMAGE_MAGIC_SIZE), sector))];
}

/** Throws what the command line would say of a file that it cannot use as a disk. */
export function admitImage(name: string, image: Uint8Array): Uint8Array {
  try {
    const whole = Disk.fromBytes(image).bytes();
    identify(whole);
    return whole;
  } catch (error) {
    throw error instanceof ImageError ? new Refusal(`${escapeText(name)}: ${error.message}`) : error;
  }
}

export function listFolder(image: Uint8Array, path: string): { entries: DirEntry[]; free: number; isClassic: boolean } {
  const disk = Disk.fromBytes(image);
  return { entries: disk.readDir(path), free: disk.space().free, isClassic: identify(image) === "classic" };
}

export function readFile(image: Uint8Array, path: string): Uint8Array {
  return Disk.fromBytes(image).readFile(path);
}

/** All or none. It also gives the paths whose other contents it replaced. */
export function putFiles(
  image: Uint8Array,
  files: readonly (readonly [path: string, bytes: Uint8Array])[],
): { image: Uint8Array; replaced: string[] } {
  const disk = Disk.fromBytes(image), replaced: string[] = [], hasFolders = identify(image) === "native";
  for (const [path, bytes] of files) {
    if (disk.exists(path) && !equalBytes(disk.readFile(path), bytes)) replaced.push(path);
    if (hasFolders) disk.mkdir(path.replace(/[^/]*$/, ""), { recursive: true });
    disk.writeFile(path, bytes);
  }
  return { image: disk.bytes(), replaced };
}

export interface Installed {
  /** Missing if the disk is as it was. */
  readonly image?: Uint8Array;
  readonly digest: string;
  /** Whether it takes the place of a file that is not one of those built. */
  readonly replacesOther?: boolean;
  /** Why the disk cannot take the program. */
  readonly obstacle?: string;
}

/** `built` has the digests of the programs that were installed before. They make way when the disk is getting full. */
export function installProgram(
  image: Uint8Array,
  path: string,
  program: Uint8Array,
  built: Readonly<Record<string, string>>,
): Installed {
  const digestOf = (bytes: Uint8Array): string => String(new Digest().add(bytes));
  const digest = digestOf(program);
  if (identify(image) === "classic") return { digest, obstacle: "the original's layout is read-only" };
  try {
    const disk = Disk.fromBytes(image);
    const holds = (path: string, digest: string | undefined): boolean =>
      disk.exists(path) && disk.stat(path).kind === "file" && digestOf(disk.readFile(path)) === digest;
    if (holds(path, digest) && disk.stat(path).protection === 7) return { digest };
    const replacesOther = disk.exists(path) && !holds(path, built[path]) && !holds(path, digest);
    for (const other of Object.keys(built)) {
      if (disk.space().free < program.length + ROOM_TO_SPARE && holds(other, built[other])) disk.remove(other);
    }
    disk.writeFile(path, program, { mode: 7 });
    return { image: disk.bytes(), digest, replacesOther };
  } catch (error) {
    if (error instanceof SystemError) return { digest, obstacle: error.message };
    throw error;
  }
}

/** The build puts it in the page. */
export function systemImage(): Uint8Array {
  return Disk.format({ system: true, size: NEW_DISK_BYTES }).bytes();
}

/** As `nachos convert`. */
export function convertDisk(image: Uint8Array): Uint8Array {
  return Disk.fromBytes(image).convert().bytes();
}

/** What `nachos fsck` finds. */
export function checkDisk(image: Uint8Array): string[] {
  return Disk.fromBytes(image).check().map(({ message }) => message);
}
