// The headers and the C library, as text. Those that follow from tables are written on first use.

import { HEADERS } from "../include/sources.ts";
import assert from "./assert.c" with { type: "text" };
import atexit from "./atexit.c" with { type: "text" };
import calendar from "./calendar.c" with { type: "text" };
import clock from "./clock.c" with { type: "text" };
import ctype from "./ctype.c" with { type: "text" };
import environment from "./environment.c" with { type: "text" };
import errno from "./errno.c" with { type: "text" };
import errnos from "./errnos.S" with { type: "text" };
import exit from "./exit.c" with { type: "text" };
import libraryHeader from "./library.h" with { type: "text" };
import fork from "./fork.c" with { type: "text" };
import lock from "./lock.c" with { type: "text" };
import malloc from "./malloc.c" with { type: "text" };
import memory from "./memory.c" with { type: "text" };
import moreStrings from "./more_strings.c" with { type: "text" };
import multibyte from "./multibyte.c" with { type: "text" };
import numbers from "./numbers.c" with { type: "text" };
import onExit from "./on_exit.S" with { type: "text" };
import quotients from "./quotients.c" with { type: "text" };
import scan from "./scan.c" with { type: "text" };
import setjmp from "./setjmp.S" with { type: "text" };
import signal from "./signal.c" with { type: "text" };
import sort from "./sort.c" with { type: "text" };
import start from "./start.S" with { type: "text" };
import strftime from "./strftime.c" with { type: "text" };
import string from "./string.c" with { type: "text" };
import strtol from "./strtol.c" with { type: "text" };
import utf8 from "./utf8.c" with { type: "text" };
import wideStrings from "./wide_strings.c" with { type: "text" };
import { ARITHMETIC_SOURCES } from "./arithmetic/sources.ts";
import { errnoHeader, strerrorSource } from "./errno.ts";
import { inttypesHeader } from "./inttypes.ts";
import { MATH_SOURCES } from "./math/sources.ts";
import { stubsFor } from "./names.ts";
import { STDIO_SOURCES } from "./stdio/sources.ts";
import { nachosHeader, systemCallHeader, systemCallStubs } from "./system_calls.ts";

let sources: Readonly<Record<string, string>> | undefined;

/** By path, as `nachos sdk` writes them out. */
export function librarySources(): Readonly<Record<string, string>> {
  return sources ??= {
    ...HEADERS,
    "include/errno.h": errnoHeader(),
    "include/inttypes.h": inttypesHeader(),
    "include/nachos.h": nachosHeader(),
    "include/syscall.h": systemCallHeader(),
    "libc/assert.c": assert,
    "libc/atexit.c": atexit,
    "libc/calendar.c": calendar,
    "libc/clock.c": clock,
    "libc/ctype.c": ctype,
    "libc/environment.c": environment,
    "libc/errno.c": errno,
    "libc/errnos.S": errnos,
    "libc/exit.c": exit,
    "libc/fork.c": fork,
    "libc/library.h": libraryHeader,
    "libc/lock.c": lock,
    "libc/malloc.c": malloc,
    "libc/memory.c": memory,
    "libc/more_strings.c": moreStrings,
    "libc/multibyte.c": multibyte,
    "libc/numbers.c": numbers,
    "libc/on_exit.S": onExit,
    "libc/quotients.c": quotients,
    "libc/scan.c": scan,
    "libc/setjmp.S": setjmp,
    "libc/signal.c": signal,
    "libc/sort.c": sort,
    "libc/start.S": start,
    "libc/strftime.c": strftime,
    "libc/string.c": string,
    "libc/strtol.c": strtol,
    "libc/utf8.c": utf8,
    "libc/wide_strings.c": wideStrings,
    "libc/names.S": stubsFor(libraryHeader),
    "libc/strerror.c": strerrorSource(),
    "libc/syscalls.S": systemCallStubs(),
    ...ARITHMETIC_SOURCES,
    ...STDIO_SOURCES,
    ...MATH_SOURCES,
    // A long double is a double, so `sinl` is `sin`.
    "libc/math/names.S": stubsFor(MATH_SOURCES["libc/math/names.h"], ["", "l"]),
  };
}
