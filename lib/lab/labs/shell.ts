import handoutMd from "./shell/handout.md" with { type: "text" };
import labJson from "./shell/lab.json" with { type: "text" };
import programsCountC from "./shell/programs/count.c" with { type: "text" };
import programsFloodC from "./shell/programs/flood.c" with { type: "text" };
import programsMeetC from "./shell/programs/meet.c" with { type: "text" };
import programsSayC from "./shell/programs/say.c" with { type: "text" };
import programsSlowC from "./shell/programs/slow.c" with { type: "text" };
import starterCatC from "./shell/starter/cat.c" with { type: "text" };
import starterChmodC from "./shell/starter/chmod.c" with { type: "text" };
import starterCommonH from "./shell/starter/common.h" with { type: "text" };
import starterCpC from "./shell/starter/cp.c" with { type: "text" };
import starterLinkC from "./shell/starter/link.c" with { type: "text" };
import starterLsC from "./shell/starter/ls.c" with { type: "text" };
import starterMkdirC from "./shell/starter/mkdir.c" with { type: "text" };
import starterMvC from "./shell/starter/mv.c" with { type: "text" };
import starterPwdC from "./shell/starter/pwd.c" with { type: "text" };
import starterRmC from "./shell/starter/rm.c" with { type: "text" };
import starterRmdirC from "./shell/starter/rmdir.c" with { type: "text" };
import starterShC from "./shell/starter/sh.c" with { type: "text" };
import starterUnlinkC from "./shell/starter/unlink.c" with { type: "text" };

export default {
  "handout.md": handoutMd,
  "lab.json": labJson,
  "programs/count.c": programsCountC,
  "programs/flood.c": programsFloodC,
  "programs/meet.c": programsMeetC,
  "programs/say.c": programsSayC,
  "programs/slow.c": programsSlowC,
  "starter/cat.c": starterCatC,
  "starter/chmod.c": starterChmodC,
  "starter/common.h": starterCommonH,
  "starter/cp.c": starterCpC,
  "starter/link.c": starterLinkC,
  "starter/ls.c": starterLsC,
  "starter/mkdir.c": starterMkdirC,
  "starter/mv.c": starterMvC,
  "starter/pwd.c": starterPwdC,
  "starter/rm.c": starterRmC,
  "starter/rmdir.c": starterRmdirC,
  "starter/sh.c": starterShC,
  "starter/unlink.c": starterUnlinkC,
};
