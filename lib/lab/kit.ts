// What a lab's checks get from "nachos/lab". A student's code cannot import it.
export * from "./student_api.ts";
export type { Checks, Kit, KitRunOptions, SearchOptions, World } from "./check_types.ts";
export type { Complaint } from "./marks.ts";
export { expectOutput } from "./shell_line.ts";
export { type Call, Stage } from "./stage.ts";
export { table } from "./table.ts";

export { compile } from "../api/compile.ts";
export { Disk } from "../api/disk.ts";
export { run, type RunOptions, type RunResult } from "../api/run.ts";
export type { RunEvent } from "../kernel/events.ts";
export { standardParts } from "../kernel/parts.ts";
export { Random } from "../support/random.ts";
export { Scheduler } from "../threads/scheduler.ts";
export { threadsOf } from "../threads/threads.ts";
export { systemPrograms } from "../userland/system.ts";
