import boundsTs from "./syscalls/bounds.ts" with { type: "text" };
import checksTs from "./syscalls/checks.ts" with { type: "text" };
import fileChecksTs from "./syscalls/file_checks.ts" with { type: "text" };
import handoutMd from "./syscalls/handout.md" with { type: "text" };
import labJson from "./syscalls/lab.json" with { type: "text" };
import processChecksTs from "./syscalls/process_checks.ts" with { type: "text" };
import racesTs from "./syscalls/races.ts" with { type: "text" };
import scenesTs from "./syscalls/scenes.ts" with { type: "text" };
import starterCallsTs from "./syscalls/starter/calls.ts" with { type: "text" };
import starterDescriptorsTs from "./syscalls/starter/descriptors.ts" with { type: "text" };
import starterFileStreamTs from "./syscalls/starter/file_stream.ts" with { type: "text" };
import starterOtherCallsTs from "./syscalls/starter/other_calls.ts" with { type: "text" };
import starterProcessesTs from "./syscalls/starter/processes.ts" with { type: "text" };
import starterStreamTs from "./syscalls/starter/stream.ts" with { type: "text" };

export default {
  "bounds.ts": boundsTs,
  "checks.ts": checksTs,
  "file_checks.ts": fileChecksTs,
  "handout.md": handoutMd,
  "lab.json": labJson,
  "process_checks.ts": processChecksTs,
  "races.ts": racesTs,
  "scenes.ts": scenesTs,
  "starter/calls.ts": starterCallsTs,
  "starter/descriptors.ts": starterDescriptorsTs,
  "starter/file_stream.ts": starterFileStreamTs,
  "starter/other_calls.ts": starterOtherCallsTs,
  "starter/processes.ts": starterProcessesTs,
  "starter/stream.ts": starterStreamTs,
};
