// The built-in labs. Each is a folder of labs/, and the module beside it embeds that folder's files.
import type { Files } from "./format.ts";

/** In the order of a course. A lab is loaded only when it is asked for. */
export const BUILT_IN_LABS: Readonly<Record<string, () => Promise<{ default: Files }>>> = {
  filesys: () => import("./labs/filesys.ts"),
  syscalls: () => import("./labs/syscalls.ts"),
  shell: () => import("./labs/shell.ts"),
  pipes: () => import("./labs/pipes.ts"),
  threads: () => import("./labs/threads.ts"),
  scheduler: () => import("./labs/scheduler.ts"),
  paging: () => import("./labs/paging.ts"),
};
