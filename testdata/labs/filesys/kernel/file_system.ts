import type { BlockDevice, FileSystem, Task, Threads } from "nachos";
import { readRun } from "../../../../lib/fs/block_device.ts";
import { JournalingFileSystem } from "../../../../lib/fs/file_system.ts";
import { decodeSuperblock } from "../../../../lib/fs/format/superblock.ts";
import { formatDevice } from "../../../../lib/fs/mount.ts";

export default function* mount(device: BlockDevice, threads: Threads): Task<FileSystem> {
  if (decodeSuperblock(yield* readRun(device, 0, 1)) === undefined) yield* formatDevice(device);
  return yield* JournalingFileSystem.mount(device, threads);
}
