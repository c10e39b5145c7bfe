// errno.h, written from the kernel's table of errors.

import { ERRNOS } from "../../support/errno.ts";

export function errnoHeader(): string {
  const lines = Object.entries(ERRNOS).map(([name, [number, text]]) => `#define ${name} ${number} /* ${text} */`);
  return `/* What LastError gives. There is no errno variable. */
#ifndef _ERRNO_H
#define _ERRNO_H

${lines.join("\n")}

#endif
`;
}
