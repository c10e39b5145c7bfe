import callsTs from "./threads/calls.ts" with { type: "text" };
import checksTs from "./threads/checks.ts" with { type: "text" };
import conditionChecksTs from "./threads/condition_checks.ts" with { type: "text" };
import handoutMd from "./threads/handout.md" with { type: "text" };
import labJson from "./threads/lab.json" with { type: "text" };
import lockChecksTs from "./threads/lock_checks.ts" with { type: "text" };
import programsBusyC from "./threads/programs/busy.c" with { type: "text" };
import semaphoreChecksTs from "./threads/semaphore_checks.ts" with { type: "text" };
import starterConditionTs from "./threads/starter/condition.ts" with { type: "text" };
import starterLockTs from "./threads/starter/lock.ts" with { type: "text" };
import starterReadWriteLockTs from "./threads/starter/read_write_lock.ts" with { type: "text" };
import starterSemaphoreTs from "./threads/starter/semaphore.ts" with { type: "text" };
import starterSynchronizationTs from "./threads/starter/synchronization.ts" with { type: "text" };

export default {
  "calls.ts": callsTs,
  "checks.ts": checksTs,
  "condition_checks.ts": conditionChecksTs,
  "handout.md": handoutMd,
  "lab.json": labJson,
  "lock_checks.ts": lockChecksTs,
  "programs/busy.c": programsBusyC,
  "semaphore_checks.ts": semaphoreChecksTs,
  "starter/condition.ts": starterConditionTs,
  "starter/lock.ts": starterLockTs,
  "starter/read_write_lock.ts": starterReadWriteLockTs,
  "starter/semaphore.ts": starterSemaphoreTs,
  "starter/synchronization.ts": starterSynchronizationTs,
};
