import callsTs from "./filesys/calls.ts" with { type: "text" };
import checksTs from "./filesys/checks.ts" with { type: "text" };
import contrastsTs from "./filesys/contrasts.ts" with { type: "text" };
import fileChecksTs from "./filesys/file_checks.ts" with { type: "text" };
import handoutMd from "./filesys/handout.md" with { type: "text" };
import labJson from "./filesys/lab.json" with { type: "text" };
import powerChecksTs from "./filesys/power_checks.ts" with { type: "text" };
import raceChecksTs from "./filesys/race_checks.ts" with { type: "text" };
import readTreeTs from "./filesys/read_tree.ts" with { type: "text" };
import scriptsTs from "./filesys/scripts.ts" with { type: "text" };
import sessionTs from "./filesys/session.ts" with { type: "text" };
import spaceChecksTs from "./filesys/space_checks.ts" with { type: "text" };
import starterDirectoryTs from "./filesys/starter/directory.ts" with { type: "text" };
import starterDiskTs from "./filesys/starter/disk.ts" with { type: "text" };
import starterFileHeaderTs from "./filesys/starter/file_header.ts" with { type: "text" };
import starterFileSystemTs from "./filesys/starter/file_system.ts" with { type: "text" };
import starterFreeMapTs from "./filesys/starter/free_map.ts" with { type: "text" };
import starterOpenFileTs from "./filesys/starter/open_file.ts" with { type: "text" };
import testDiskTs from "./filesys/test_disk.ts" with { type: "text" };
import treeChecksTs from "./filesys/tree_checks.ts" with { type: "text" };

export default {
  "calls.ts": callsTs,
  "checks.ts": checksTs,
  "contrasts.ts": contrastsTs,
  "file_checks.ts": fileChecksTs,
  "handout.md": handoutMd,
  "lab.json": labJson,
  "power_checks.ts": powerChecksTs,
  "race_checks.ts": raceChecksTs,
  "read_tree.ts": readTreeTs,
  "scripts.ts": scriptsTs,
  "session.ts": sessionTs,
  "space_checks.ts": spaceChecksTs,
  "starter/directory.ts": starterDirectoryTs,
  "starter/disk.ts": starterDiskTs,
  "starter/file_header.ts": starterFileHeaderTs,
  "starter/file_system.ts": starterFileSystemTs,
  "starter/free_map.ts": starterFreeMapTs,
  "starter/open_file.ts": starterOpenFileTs,
  "test_disk.ts": testDiskTs,
  "tree_checks.ts": treeChecksTs,
};
