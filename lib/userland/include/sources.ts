// The standard headers, as text.

import alloca from "./alloca.h" with { type: "text" };
import assert from "./assert.h" with { type: "text" };
import ctype from "./ctype.h" with { type: "text" };
import float from "./float.h" with { type: "text" };
import iso646 from "./iso646.h" with { type: "text" };
import limits from "./limits.h" with { type: "text" };
import locale from "./locale.h" with { type: "text" };
import malloc from "./malloc.h" with { type: "text" };
import math from "./math.h" with { type: "text" };
import memory from "./memory.h" with { type: "text" };
import setjmp from "./setjmp.h" with { type: "text" };
import sgidefs from "./sgidefs.h" with { type: "text" };
import signal from "./signal.h" with { type: "text" };
import stdalign from "./stdalign.h" with { type: "text" };
import stdarg from "./stdarg.h" with { type: "text" };
import stdbool from "./stdbool.h" with { type: "text" };
import stddef from "./stddef.h" with { type: "text" };
import stdint from "./stdint.h" with { type: "text" };
import stdio from "./stdio.h" with { type: "text" };
import stdlib from "./stdlib.h" with { type: "text" };
import stdnoreturn from "./stdnoreturn.h" with { type: "text" };
import string from "./string.h" with { type: "text" };
import strings from "./strings.h" with { type: "text" };
import sysTypes from "./sys/types.h" with { type: "text" };
import time from "./time.h" with { type: "text" };
import uchar from "./uchar.h" with { type: "text" };
import wchar from "./wchar.h" with { type: "text" };

export const HEADERS: Readonly<Record<string, string>> = {
  "include/alloca.h": alloca,
  "include/assert.h": assert,
  "include/ctype.h": ctype,
  "include/float.h": float,
  "include/iso646.h": iso646,
  "include/limits.h": limits,
  "include/locale.h": locale,
  "include/malloc.h": malloc,
  "include/math.h": math,
  "include/memory.h": memory,
  "include/setjmp.h": setjmp,
  "include/sgidefs.h": sgidefs,
  "include/signal.h": signal,
  "include/stdalign.h": stdalign,
  "include/stdarg.h": stdarg,
  "include/stdbool.h": stdbool,
  "include/stddef.h": stddef,
  "include/stdint.h": stdint,
  "include/stdio.h": stdio,
  "include/stdlib.h": stdlib,
  "include/stdnoreturn.h": stdnoreturn,
  "include/string.h": string,
  "include/strings.h": strings,
  "include/sys/types.h": sysTypes,
  "include/time.h": time,
  "include/uchar.h": uchar,
  "include/wchar.h": wchar,
};
