// inttypes.h, whose 154 macros follow one rule.

/** For each family of types, the length that printf and scanf need. */
const LENGTHS: Readonly<Record<string, string>> = {
  8: "hh",
  16: "h",
  32: "",
  64: "ll",
  LEAST8: "hh",
  LEAST16: "h",
  LEAST32: "",
  LEAST64: "ll",
  FAST8: "",
  FAST16: "",
  FAST32: "",
  FAST64: "ll",
  MAX: "ll",
  PTR: "",
};

export function inttypesHeader(): string {
  const macros = (prefix: string, letters: string) =>
    Object.entries(LENGTHS).flatMap(([family, length]) =>
      [...letters].map((letter) => `#define ${prefix}${letter}${family} "${length}${letter}"`)
    ).join("\n");
  return `/* Printing and reading the types of stdint.h. */
#ifndef _INTTYPES_H
#define _INTTYPES_H

#include <stdint.h>

typedef struct { intmax_t quot, rem; } imaxdiv_t;

intmax_t imaxabs(intmax_t number);
imaxdiv_t imaxdiv(intmax_t dividend, intmax_t divisor);
intmax_t strtoimax(const char *text, char **end, int base);
uintmax_t strtoumax(const char *text, char **end, int base);

${macros("PRI", "diouxX")}

${macros("SCN", "dioux")}

#endif
`;
}
