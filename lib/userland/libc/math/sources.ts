// The functions of math.h, as text.

import angles from "./angles.c" with { type: "text" };
import exponentials from "./exponentials.c" with { type: "text" };
import floats from "./floats.c" with { type: "text" };
import fma from "./fma.c" with { type: "text" };
import hyperbolic from "./hyperbolic.c" with { type: "text" };
import logarithms from "./logarithms.c" with { type: "text" };
import namesHeader from "./names.h" with { type: "text" };
import parts from "./parts.c" with { type: "text" };
import roots from "./roots.c" with { type: "text" };
import special from "./special.c" with { type: "text" };
import trigonometry from "./trigonometry.c" with { type: "text" };
import whole from "./whole.c" with { type: "text" };
import wide from "./wide.c" with { type: "text" };
import wideHeader from "./wide.h" with { type: "text" };

export const MATH_SOURCES: Readonly<Record<string, string>> = {
  "libc/math/angles.c": angles,
  "libc/math/exponentials.c": exponentials,
  "libc/math/floats.c": floats,
  "libc/math/fma.c": fma,
  "libc/math/hyperbolic.c": hyperbolic,
  "libc/math/logarithms.c": logarithms,
  "libc/math/names.h": namesHeader,
  "libc/math/parts.c": parts,
  "libc/math/roots.c": roots,
  "libc/math/special.c": special,
  "libc/math/trigonometry.c": trigonometry,
  "libc/math/whole.c": whole,
  "libc/math/wide.c": wide,
  "libc/math/wide.h": wideHeader,
};
