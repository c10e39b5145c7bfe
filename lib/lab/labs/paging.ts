import checksTs from "./paging/checks.ts" with { type: "text" };
import handoutMd from "./paging/handout.md" with { type: "text" };
import kernelChecksTs from "./paging/kernel_checks.ts" with { type: "text" };
import labJson from "./paging/lab.json" with { type: "text" };
import memoryTs from "./paging/memory.ts" with { type: "text" };
import programsWorkC from "./paging/programs/work.c" with { type: "text" };
import refereeTs from "./paging/referee.ts" with { type: "text" };
import starterClockTs from "./paging/starter/clock.ts" with { type: "text" };
import starterFifoTs from "./paging/starter/fifo.ts" with { type: "text" };
import starterOwnTs from "./paging/starter/own.ts" with { type: "text" };
import starterPagerTs from "./paging/starter/pager.ts" with { type: "text" };
import workloadsTs from "./paging/workloads.ts" with { type: "text" };

export default {
  "checks.ts": checksTs,
  "handout.md": handoutMd,
  "kernel_checks.ts": kernelChecksTs,
  "lab.json": labJson,
  "memory.ts": memoryTs,
  "programs/work.c": programsWorkC,
  "referee.ts": refereeTs,
  "starter/clock.ts": starterClockTs,
  "starter/fifo.ts": starterFifoTs,
  "starter/own.ts": starterOwnTs,
  "starter/pager.ts": starterPagerTs,
  "workloads.ts": workloadsTs,
};
