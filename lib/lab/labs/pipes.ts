import benchTs from "./pipes/bench.ts" with { type: "text" };
import checksTs from "./pipes/checks.ts" with { type: "text" };
import handoutMd from "./pipes/handout.md" with { type: "text" };
import labJson from "./pipes/lab.json" with { type: "text" };
import programsRecordsC from "./pipes/programs/records.c" with { type: "text" };
import starterPipeTs from "./pipes/starter/pipe.ts" with { type: "text" };

export default {
  "bench.ts": benchTs,
  "checks.ts": checksTs,
  "handout.md": handoutMd,
  "lab.json": labJson,
  "programs/records.c": programsRecordsC,
  "starter/pipe.ts": starterPipeTs,
};
