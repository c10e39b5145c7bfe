// The C sources of the shell and the utilities, embedded so that the executable can compile them.

import cat from "./cat.c" with { type: "text" };
import chmod from "./chmod.c" with { type: "text" };
import commonCommonHeader from "./common/common.h" with { type: "text" };
import commonFiles from "./common/files.c" with { type: "text" };
import commonInput from "./common/input.c" with { type: "text" };
import commonOptions from "./common/options.c" with { type: "text" };
import commonOutput from "./common/output.c" with { type: "text" };
import commonText from "./common/text.c" with { type: "text" };
import cp from "./cp.c" with { type: "text" };
import df from "./df.c" with { type: "text" };
import echo from "./echo.c" with { type: "text" };
import grep from "./grep.c" with { type: "text" };
import halt from "./halt.c" with { type: "text" };
import head from "./head.c" with { type: "text" };
import link from "./link.c" with { type: "text" };
import ls from "./ls.c" with { type: "text" };
import mkdir from "./mkdir.c" with { type: "text" };
import mv from "./mv.c" with { type: "text" };
import pwd from "./pwd.c" with { type: "text" };
import rm from "./rm.c" with { type: "text" };
import rmdir from "./rmdir.c" with { type: "text" };
import shBuiltins from "./sh/builtins.c" with { type: "text" };
import shCommand from "./sh/command.c" with { type: "text" };
import shExpand from "./sh/expand.c" with { type: "text" };
import shInput from "./sh/input.c" with { type: "text" };
import shMain from "./sh/main.c" with { type: "text" };
import shParse from "./sh/parse.c" with { type: "text" };
import shPreload from "./sh/preload.c" with { type: "text" };
import shRun from "./sh/run.c" with { type: "text" };
import shShHeader from "./sh/sh.h" with { type: "text" };
import unlink from "./unlink.c" with { type: "text" };
import wc from "./wc.c" with { type: "text" };

/** Each file's text, by its path under lib/userland. */
export const BIN_SOURCES: Readonly<Record<string, string>> = {
  "bin/cat.c": cat,
  "bin/chmod.c": chmod,
  "bin/common/common.h": commonCommonHeader,
  "bin/common/files.c": commonFiles,
  "bin/common/input.c": commonInput,
  "bin/common/options.c": commonOptions,
  "bin/common/output.c": commonOutput,
  "bin/common/text.c": commonText,
  "bin/cp.c": cp,
  "bin/df.c": df,
  "bin/echo.c": echo,
  "bin/grep.c": grep,
  "bin/halt.c": halt,
  "bin/head.c": head,
  "bin/link.c": link,
  "bin/ls.c": ls,
  "bin/mkdir.c": mkdir,
  "bin/mv.c": mv,
  "bin/pwd.c": pwd,
  "bin/rm.c": rm,
  "bin/rmdir.c": rmdir,
  "bin/sh/builtins.c": shBuiltins,
  "bin/sh/command.c": shCommand,
  "bin/sh/expand.c": shExpand,
  "bin/sh/input.c": shInput,
  "bin/sh/main.c": shMain,
  "bin/sh/parse.c": shParse,
  "bin/sh/preload.c": shPreload,
  "bin/sh/run.c": shRun,
  "bin/sh/sh.h": shShHeader,
  "bin/unlink.c": unlink,
  "bin/wc.c": wc,
};
