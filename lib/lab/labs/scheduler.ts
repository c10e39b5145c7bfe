import benchTs from "./scheduler/bench.ts" with { type: "text" };
import checksTs from "./scheduler/checks.ts" with { type: "text" };
import handoutMd from "./scheduler/handout.md" with { type: "text" };
import kernelChecksTs from "./scheduler/kernel_checks.ts" with { type: "text" };
import labJson from "./scheduler/lab.json" with { type: "text" };
import programsInversionC from "./scheduler/programs/inversion.c" with { type: "text" };
import programsJobsC from "./scheduler/programs/jobs.c" with { type: "text" };
import refereeTs from "./scheduler/referee.ts" with { type: "text" };
import rulesTs from "./scheduler/rules.ts" with { type: "text" };
import starterFeedbackTs from "./scheduler/starter/feedback.ts" with { type: "text" };
import starterPriorityTs from "./scheduler/starter/priority.ts" with { type: "text" };
import starterSchedulerTs from "./scheduler/starter/scheduler.ts" with { type: "text" };

export default {
  "bench.ts": benchTs,
  "checks.ts": checksTs,
  "handout.md": handoutMd,
  "kernel_checks.ts": kernelChecksTs,
  "lab.json": labJson,
  "programs/inversion.c": programsInversionC,
  "programs/jobs.c": programsJobsC,
  "referee.ts": refereeTs,
  "rules.ts": rulesTs,
  "starter/feedback.ts": starterFeedbackTs,
  "starter/priority.ts": starterPriorityTs,
  "starter/scheduler.ts": starterSchedulerTs,
};
