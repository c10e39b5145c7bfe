// The types of the library's functions that GCC knows without a header, and that may be called as `__builtin_NAME`.

import {
  CHAR,
  DOUBLE,
  FLOAT,
  functionOf,
  type FunctionType,
  INT,
  LONG,
  LONG_DOUBLE,
  LONG_LONG,
  pointerTo,
  qualified,
  type Type,
  UNSIGNED,
  UNSIGNED_LONG_LONG,
  VOID,
} from "../syntax/types.ts";

const CONST = { isConst: true };

const TYPES: Readonly<Record<string, Type>> = {
  v: VOID,
  i: INT,
  l: LONG,
  q: LONG_LONG,
  z: UNSIGNED,
  Q: UNSIGNED_LONG_LONG,
  f: FLOAT,
  d: DOUBLE,
  D: LONG_DOUBLE,
  p: pointerTo(VOID),
  P: pointerTo(qualified(VOID, CONST)),
  s: pointerTo(CHAR),
  S: pointerTo(qualified(CHAR, CONST)),
};

/** A signature is a letter for the result and one for each parameter, and a dot if more may follow. */
const FUNCTIONS = {
  v: "abort __barrier",
  vi: "exit _Exit",
  vp: "free",
  vpz: "bzero",
  pz: "malloc",
  pzz: "calloc aligned_alloc",
  ppz: "realloc",
  ii: "abs putchar tolower toupper isalnum isalpha isblank iscntrl isdigit isgraph islower isprint ispunct isspace " +
    "isupper isxdigit",
  ll: "labs",
  qq: "llabs imaxabs",
  ppPz: "memcpy memmove mempcpy",
  ppiz: "memset",
  pPiz: "memchr",
  iPPz: "memcmp bcmp",
  zS: "strlen",
  zSz: "strnlen",
  zSS: "strspn strcspn",
  iS: "puts",
  iSS: "strcmp strcasecmp",
  iSSz: "strncmp strncasecmp",
  sS: "strdup",
  sSz: "strndup",
  sSi: "strchr strrchr",
  sSS: "strstr strpbrk",
  ssS: "strcpy strcat stpcpy",
  ssSz: "strncpy strncat stpncpy",
  iip: "fputc putc",
  iSp: "fputs vprintf vscanf",
  zPzzp: "fwrite",
  "iS.": "printf scanf",
  "ipS.": "fprintf fscanf",
  "isS.": "sprintf",
  "iSS.": "sscanf",
  "iszS.": "snprintf",
  ipSp: "vfprintf",
  isSp: "vsprintf",
  iszSp: "vsnprintf",
  iz: "__clzsi2 __ctzsi2 __ffssi2 __clrsbsi2 __popcountsi2 __paritysi2",
  iQ: "__clzdi2 __ctzdi2 __ffsdi2 __clrsbdi2 __popcountdi2 __paritydi2",
  zz: "__bswapsi2",
  QQ: "__bswapdi2",
};

/** Each of these also comes with the suffix `f`, for `float`, and `l`, for `long double`. */
const MATHEMATICAL = {
  dd: "acos acosh asin asinh atan atanh cbrt ceil cos cosh erf erfc exp exp2 expm1 fabs floor lgamma log log10 log1p " +
    "log2 logb nearbyint rint round sin sinh sqrt tan tanh tgamma trunc",
  ddd: "atan2 copysign fdim fmax fmin fmod hypot nextafter pow remainder",
  dddd: "fma",
  ddi: "ldexp scalbn",
  ddp: "frexp modf",
  id: "ilogb",
  ld: "lrint lround",
  qd: "llrint llround",
};

function entriesOf(table: Record<string, string>, suffix = "", real = "d"): [string, string][] {
  return Object.entries(table).flatMap(([signature, names]) =>
    names.split(" ").map((name): [string, string] => [name + suffix, signature.replaceAll("d", real)])
  );
}

const SIGNATURES: ReadonlyMap<string, string> = new Map([
  ...entriesOf(FUNCTIONS),
  ...entriesOf(MATHEMATICAL),
  ...entriesOf(MATHEMATICAL, "f", "f"),
  ...entriesOf(MATHEMATICAL, "l", "D"),
]);

export function libraryType(name: string): FunctionType | undefined {
  const signature = SIGNATURES.get(name);
  if (!signature) return undefined;
  const [returns, ...parameters] = Array.from(signature.replace(".", ""), (letter) => TYPES[letter]);
  return functionOf(returns, parameters, signature.endsWith("."));
}
