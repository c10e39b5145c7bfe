// -f, -r, -cp, -l and -p, on a student's file system. The image gets the whole change, or none of it.
import { basename } from "@std/path";
import { blankImage } from "../../lib/api/blank_image.ts";
import type { BlockDevice } from "../../lib/fs/block_device.ts";
import { READ, WRITE } from "../../lib/fs/format/header.ts";
import { IMAGE_MAGIC_SIZE, SECTOR_SIZE } from "../../lib/fs/format/layout.ts";
import type { FileSystem } from "../../lib/fs/interface.ts";
import type { Parts } from "../../lib/kernel/parts.ts";
import { PartError } from "../../lib/parts/part_error.ts";
import { SystemError } from "../../lib/support/errno.ts";
import { escapeText } from "../../lib/support/text.ts";
import { Scheduler } from "../../lib/threads/scheduler.ts";
import type { Task } from "../../lib/threads/task.ts";
import { threadsOf } from "../../lib/threads/threads.ts";
import { UsageError } from "../frame/failure.ts";
import { readHostFile } from "../host/files.ts";
import { createImage, readImage } from "../host/image_file.ts";
import { print, writeOutput } from "../host/output.ts";
import type { OriginalLine } from "../original/parse.ts";

const EVERY_RIGHT = 7;
type Uses = OriginalLine["uses"];

export async function workOnOwnImage(path: string, uses: Uses, mount: Parts["fileSystem"]): Promise<void> {
  if (uses["-D"].length > 0) throw new UsageError("-D knows only the built-in layouts, and this disk has yours");
  const image = uses["-f"].length > 0 ? blankImage() : await readImage(path), scheduler = new Scheduler();
  const copies = uses["-cp"].map(([from, to = basename(from)]) => [to, readHostFile(from).slice()] as const);
  function* all(): Task {
    const fs = yield* mount(deviceOn(image.subarray(IMAGE_MAGIC_SIZE)), threadsOf(scheduler));
    for (const [name] of uses["-r"]) yield* naming(name, fs.remove(fs.root, name));
    for (const [name, bytes] of copies) yield* naming(name, copyIn(fs, name, bytes));
    if (uses["-l"].length > 0) { for (const name of yield* fs.readDir(fs.root, "/")) print(escapeText(name)); }
    for (const [name] of uses["-p"]) yield* naming(name, printFile(fs, name));
    yield* fs.unmount();
  }
  try {
    scheduler.runAlone(all());
  } catch (error) {
    throw error instanceof SystemError ? error : new PartError("part-threw", "fileSystem", `it threw ${error}`, error);
  }
  if (uses["-f"].length + uses["-r"].length + copies.length > 0) await createImage(path, image, "image");
}

function* naming(name: string, task: Task<unknown>): Task {
  try {
    yield* task;
  } catch (error) {
    throw error instanceof SystemError ? new SystemError(error.code, `${escapeText(name)}: ${error.message}`) : error;
  }
}

function* copyIn(fs: FileSystem, name: string, bytes: Uint8Array): Task {
  yield* fs.create(fs.root, name, EVERY_RIGHT);
  const file = yield* fs.open(fs.root, name, WRITE);
  if ((yield* file.write(0, bytes)) < bytes.length) throw new SystemError("ENOSPC", "not all of it fits");
  yield* file.close();
}

function* printFile(fs: FileSystem, name: string): Task {
  const file = yield* fs.open(fs.root, name, READ);
  writeOutput(yield* file.read(0, (yield* file.stat()).size));
  yield* file.close();
}

function deviceOn(platter: Uint8Array): BlockDevice {
  const at = (bytes: Uint8Array, index: number): Uint8Array => {
    if (!(index >= 0 && index < bytes.length / SECTOR_SIZE)) throw new RangeError(`there is no sector ${index}`);
    return bytes.subarray(index * SECTOR_SIZE, (index + 1) * SECTOR_SIZE);
  };
  return {
    sectorCount: platter.length / SECTOR_SIZE,
    *read(sectors, bytes): Task {
      yield;
      sectors.forEach((sector, index) => at(bytes, index).set(at(platter, sector)));
    },
    *write(sectors, bytes): Task {
      yield;
      sectors.forEach((sector, index) => at(platter, sector).set(at(bytes, index)));
    },
  };
}
