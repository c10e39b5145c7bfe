// errno.h and strerror, written from the kernel's table of errors.

import { ERRNOS } from "../../support/errno.ts";

type Errors = Readonly<Record<string, readonly [number: number, text: string]>>;

/** The errors that only the library gives. */
const LIBRARY_ERRNOS: Errors = {
  EDOM: [33, "argument out of domain"],
  EOVERFLOW: [75, "value too large"],
  EILSEQ: [84, "not a valid character"],
};

function definitions(errors: Errors): string {
  return Object.entries(errors).map(([name, [number, text]]) => `#define ${name} ${number} /* ${text} */`).join("\n");
}

export function errnoHeader(): string {
  return `/* Why something failed. LastError gives these for system calls, and the library leaves them in errno. */
#ifndef _ERRNO_H
#define _ERRNO_H

${definitions(ERRNOS)}

#ifndef _SMALL_HEADERS

${definitions(LIBRARY_ERRNOS)}

/* Each thread has its own. With the cast, a program's own declaration of errno cannot pass for something else. */
void *__errno_location(void);
#define errno (*(int *)__errno_location())

#endif
#endif
`;
}

export function strerrorSource(): string {
  // To the kernel ERANGE means a small buffer, but to the library mostly a large number.
  const errors: Errors = { ...ERRNOS, ...LIBRARY_ERRNOS, ERANGE: [ERRNOS.ERANGE[0], "out of range"] };
  return `#include "library.h"
#include <string.h>

char *strerror(int number) {
    switch (number) {
    case 0: return "no error";
${Object.entries(errors).map(([name, [, text]]) => `    case ${name}: return "${text}";`).join("\n")}
    default: return "unknown error";
    }
}
`;
}
