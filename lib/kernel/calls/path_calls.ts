// The calls that name a file. Each copies its arguments in, makes one atomic call to the file system, and copies out.
import { STAT_KINDS } from "../../abi/system_calls.ts";
import { refusal } from "../../support/errno.ts";
import { encodeText } from "../../support/text.ts";
import type { Task } from "../../threads/task.ts";
import { FileStream, NEEDED_PROTECTION, openModeOf } from "../io/file_stream.ts";
import type { Status } from "../io/stream.ts";
import { DONE, type KernelCaller, type KernelHandler } from "./handler.ts";

/** Nothing in a program says whether it passes one argument or two, so junk in the second is the only sign. */
const ABI_HINT = "if the program passes only a name, run it with --abi 4.0";

export const STATUS_BYTES = 20;

export function statusWords({ kind, number, size, links, protection }: Status): number[] {
  return [STAT_KINDS[kind], number, size, links, protection];
}

export const PATH_CALLS = {
  *Create({ system, process, readPath }: KernelCaller, name: number, protection: number): Task<number> {
    checkProtection(protection, `; ${ABI_HINT}`);
    yield* system.fileSystem.create(process.workingDirectory, readPath(name), protection);
    return DONE;
  },

  *Open({ system, process, readPath }: KernelCaller, name: number, modeNumber: number): Task<number> {
    const mode = openModeOf(modeNumber);
    if (mode === undefined) throw refusal("EINVAL", `mode ${modeNumber} is not 1, 2 or 3; ${ABI_HINT}`);
    const path = readPath(name);
    const file = yield* system.fileSystem.open(process.workingDirectory, path, NEEDED_PROTECTION[mode]);
    try {
      process.descriptors.checkRoomFor(1);
    } catch (error) {
      yield* file.close();
      throw error;
    }
    return process.descriptors.add(new FileStream(file, path, mode, system.threads, system.kernelMemory));
  },

  Remove: onePath("remove"),
  Mkdir: onePath("mkdir"),
  Rmdir: onePath("rmdir"),
  Rename: twoPaths("rename"),
  Link: twoPaths("link"),

  *Chmod({ system, process, readPath }: KernelCaller, path: number, protection: number): Task<number> {
    checkProtection(protection);
    yield* system.fileSystem.chmod(process.workingDirectory, readPath(path), protection);
    return DONE;
  },

  *Chdir({ system, process, readPath }: KernelCaller, path: number): Task<number> {
    process.workingDirectory = yield* system.fileSystem.chdir(process.workingDirectory, readPath(path));
    return DONE;
  },

  *Getcwd({ system, process, memory }: KernelCaller, buffer: number, size: number): Task<number> {
    memory.checkWritable(buffer, size);
    const path = encodeText((yield* system.fileSystem.pathOf(process.workingDirectory)) + "\0");
    if (path.length > size) throw refusal("ERANGE", `the path needs ${path.length} bytes`);
    memory.write(buffer, path);
    return path.length - 1;
  },

  *ReadDir(
    { system, process, memory, readPath }: KernelCaller,
    path: number,
    buffer: number,
    size: number,
  ): Task<number> {
    // Size 0 only asks how much room is needed, so it takes no buffer.
    if (size !== 0) memory.checkWritable(buffer, size);
    const names = yield* system.fileSystem.readDir(process.workingDirectory, readPath(path));
    const listing = encodeText(names.map((name) => name + "\0").join(""));
    if (listing.length > 0 && listing.length <= size) memory.write(buffer, listing);
    return listing.length;
  },

  *Stat({ system, process, memory, readPath }: KernelCaller, path: number, info: number): Task<number> {
    memory.checkWritable(info, STATUS_BYTES);
    memory.writeWords(info, statusWords(yield* system.fileSystem.stat(process.workingDirectory, readPath(path))));
    return DONE;
  },

  *DiskSpace({ system, memory }: KernelCaller, info: number): Task<number> {
    const { total, free } = yield* system.fileSystem.space();
    memory.writeWords(info, [total, free]);
    return DONE;
  },
} satisfies Record<string, KernelHandler>;

function onePath(operation: "remove" | "mkdir" | "rmdir"): KernelHandler {
  return function* ({ system, process, readPath }: KernelCaller, path: number): Task<number> {
    yield* system.fileSystem[operation](process.workingDirectory, readPath(path));
    return DONE;
  };
}

function twoPaths(operation: "rename" | "link"): KernelHandler {
  return function* ({ system, process, readPath }: KernelCaller, from: number, to: number): Task<number> {
    yield* system.fileSystem[operation](process.workingDirectory, readPath(from), readPath(to));
    return DONE;
  };
}

function checkProtection(protection: number, hint = ""): void {
  if (protection < 0 || protection > 7) throw refusal("EINVAL", `protection ${protection} is not 0-7${hint}`);
}
