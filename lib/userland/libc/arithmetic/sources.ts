// The functions that compilers call for 64-bit and floating-point arithmetic, as text.

import arithmeticHeader from "./arithmetic.h" with { type: "text" };
import bits from "./bits.c" with { type: "text" };
import comparisons from "./comparisons.c" with { type: "text" };
import conversions from "./conversions.c" with { type: "text" };
import double from "./double.c" with { type: "text" };
import float from "./float.c" with { type: "text" };
import integers from "./integers.c" with { type: "text" };
import rounding from "./rounding.c" with { type: "text" };

export const ARITHMETIC_SOURCES: Readonly<Record<string, string>> = {
  "libc/arithmetic/arithmetic.h": arithmeticHeader,
  "libc/arithmetic/bits.c": bits,
  "libc/arithmetic/comparisons.c": comparisons,
  "libc/arithmetic/conversions.c": conversions,
  "libc/arithmetic/double.c": double,
  "libc/arithmetic/float.c": float,
  "libc/arithmetic/integers.c": integers,
  "libc/arithmetic/rounding.c": rounding,
};
