// The headers and the C library, as text. Those that follow from the kernel's tables are written on first use.

import assertHeader from "../include/assert.h" with { type: "text" };
import ctypeHeader from "../include/ctype.h" with { type: "text" };
import limitsHeader from "../include/limits.h" with { type: "text" };
import stdargHeader from "../include/stdarg.h" with { type: "text" };
import stdboolHeader from "../include/stdbool.h" with { type: "text" };
import stddefHeader from "../include/stddef.h" with { type: "text" };
import stdintHeader from "../include/stdint.h" with { type: "text" };
import stdioHeader from "../include/stdio.h" with { type: "text" };
import stdlibHeader from "../include/stdlib.h" with { type: "text" };
import stringHeader from "../include/string.h" with { type: "text" };
import assert from "./assert.c" with { type: "text" };
import ctype from "./ctype.c" with { type: "text" };
import exit from "./exit.c" with { type: "text" };
import lock from "./lock.c" with { type: "text" };
import malloc from "./malloc.c" with { type: "text" };
import memory from "./memory.c" with { type: "text" };
import numbers from "./numbers.c" with { type: "text" };
import printf from "./printf.c" with { type: "text" };
import scan from "./scan.c" with { type: "text" };
import scanf from "./scanf.c" with { type: "text" };
import sort from "./sort.c" with { type: "text" };
import stdio from "./stdio.c" with { type: "text" };
import string from "./string.c" with { type: "text" };
import start from "./start.S" with { type: "text" };
import { ARITHMETIC_SOURCES } from "./arithmetic/sources.ts";
import { errnoHeader } from "./errno.ts";
import { nachosHeader, systemCallHeader, systemCallStubs } from "./system_calls.ts";

let sources: Readonly<Record<string, string>> | undefined;

/** By path, as `nachos sdk` writes them out. */
export function librarySources(): Readonly<Record<string, string>> {
  return sources ??= {
    "include/assert.h": assertHeader,
    "include/ctype.h": ctypeHeader,
    "include/limits.h": limitsHeader,
    "include/stdarg.h": stdargHeader,
    "include/stdbool.h": stdboolHeader,
    "include/stddef.h": stddefHeader,
    "include/stdint.h": stdintHeader,
    "include/stdio.h": stdioHeader,
    "include/stdlib.h": stdlibHeader,
    "include/string.h": stringHeader,
    "include/errno.h": errnoHeader(),
    "include/nachos.h": nachosHeader(),
    "include/syscall.h": systemCallHeader(),
    ...ARITHMETIC_SOURCES,
    "libc/assert.c": assert,
    "libc/ctype.c": ctype,
    "libc/exit.c": exit,
    "libc/lock.c": lock,
    "libc/malloc.c": malloc,
    "libc/memory.c": memory,
    "libc/numbers.c": numbers,
    "libc/printf.c": printf,
    "libc/scan.c": scan,
    "libc/scanf.c": scanf,
    "libc/sort.c": sort,
    "libc/stdio.c": stdio,
    "libc/string.c": string,
    "libc/start.S": start,
    "libc/syscalls.S": systemCallStubs(),
  };
}
