// The C sources of the self-tests, embedded so that the executable can compile them.

import argumentsText from "./arguments.c" with { type: "text" };
import capacity from "./capacity.c" with { type: "text" };
import commonCheck from "./common/check.c" with { type: "text" };
import commonCheckHeader from "./common/check.h" with { type: "text" };
import commonHelpers from "./common/helpers.c" with { type: "text" };
import commonTraps from "./common/traps.S" with { type: "text" };
import concurrency from "./concurrency.c" with { type: "text" };
import consoleText from "./console.c" with { type: "text" };
import directories from "./directories.c" with { type: "text" };
import files from "./files.c" with { type: "text" };
import fork from "./fork.c" with { type: "text" };
import growth from "./growth.c" with { type: "text" };
import halt from "./halt.c" with { type: "text" };
import memory from "./memory.c" with { type: "text" };
import pipes from "./pipes.c" with { type: "text" };
import power from "./power.c" with { type: "text" };
import processes from "./processes.c" with { type: "text" };
import remove from "./remove.c" with { type: "text" };
import shell from "./shell.c" with { type: "text" };
import synchronization from "./synchronization.c" with { type: "text" };
import threads from "./threads.c" with { type: "text" };
import utilities from "./utilities.c" with { type: "text" };

/** Each file's text, by its path under lib/userland. */
export const SELFTEST_SOURCES: Readonly<Record<string, string>> = {
  "selftest/arguments.c": argumentsText,
  "selftest/capacity.c": capacity,
  "selftest/common/check.c": commonCheck,
  "selftest/common/check.h": commonCheckHeader,
  "selftest/common/helpers.c": commonHelpers,
  "selftest/common/traps.S": commonTraps,
  "selftest/concurrency.c": concurrency,
  "selftest/console.c": consoleText,
  "selftest/directories.c": directories,
  "selftest/files.c": files,
  "selftest/fork.c": fork,
  "selftest/growth.c": growth,
  "selftest/halt.c": halt,
  "selftest/memory.c": memory,
  "selftest/pipes.c": pipes,
  "selftest/power.c": power,
  "selftest/processes.c": processes,
  "selftest/remove.c": remove,
  "selftest/shell.c": shell,
  "selftest/synchronization.c": synchronization,
  "selftest/threads.c": threads,
  "selftest/utilities.c": utilities,
};
