// The macros that every file starts with. Those that GCC has too have its values for this machine.
//
// `__GNUC__` is left out: code takes it as leave to use inline assembly. So are names such as `mips` and `unix`, which
// belong to the program.

type Macros = Record<string, string | number>;

/** By width: the signed type, the unsigned one, and the suffix of their constants. */
const INTEGERS = {
  8: ["signed char", "unsigned char", ""],
  16: ["short int", "short unsigned int", ""],
  32: ["int", "unsigned int", ""],
  64: ["long long int", "long long unsigned int", "LL"],
} as const;

type Width = keyof typeof INTEGERS;

/** `__NAME_TYPE__` and `__NAME_MAX__`, and `__NAME_C` if it has constants of its own. */
function integer(name: string, width: Width, isSigned: boolean, hasConstants = false): Macros {
  const suffix = (isSigned || width < 32 ? "" : "U") + INTEGERS[width][2];
  return {
    [`__${name}_TYPE__`]: INTEGERS[width][isSigned ? 0 : 1],
    [`__${name}_MAX__`]: `0x${isSigned ? "7" : "f"}${"f".repeat(width / 4 - 1)}${suffix}`,
    ...hasConstants && { [`__${name}_C(c)`]: suffix ? `c ## ${suffix}` : "c" },
  };
}

function sized(name: string, width: Width, isSigned: boolean): Macros {
  return { ...integer(name, width, isSigned), [`__${name}_WIDTH__`]: width };
}

function stdint(width: Width): Macros {
  const fast = width === 16 ? 32 : width;
  return {
    ...integer(`INT${width}`, width, true, true),
    ...integer(`UINT${width}`, width, false, true),
    ...sized(`INT_LEAST${width}`, width, true),
    ...integer(`UINT_LEAST${width}`, width, false),
    ...sized(`INT_FAST${width}`, fast, true),
    ...integer(`UINT_FAST${width}`, fast, false),
  };
}

const BINARY32 = {
  counts: { MANT_DIG: 24, DIG: 6, DECIMAL_DIG: 9, MIN_EXP: -125, MAX_EXP: 128, MIN_10_EXP: -37, MAX_10_EXP: 38 },
  values: { MAX: "0x1.fffffep127", MIN: "0x1p-126", EPSILON: "0x1p-23", DENORM_MIN: "0x1p-149" },
};

const BINARY64 = {
  counts: { MANT_DIG: 53, DIG: 15, DECIMAL_DIG: 17, MIN_EXP: -1021, MAX_EXP: 1024, MIN_10_EXP: -307, MAX_10_EXP: 308 },
  values: { MAX: "0x1.fffffffffffffp1023", MIN: "0x1p-1022", EPSILON: "0x1p-52", DENORM_MIN: "0x1p-1074" },
};

function floating(prefix: string, { counts, values }: typeof BINARY32, suffix: string): Macros {
  const facts = { ...counts, HAS_DENORM: 1, HAS_INFINITY: 1, HAS_QUIET_NAN: 1, IS_IEC_60559: 2 };
  return Object.fromEntries([
    ...Object.entries(facts).map(([name, count]) => [`__${prefix}_${name}__`, count < 0 ? `(${count})` : count]),
    ...Object.entries({ ...values, NORM_MAX: values.MAX }).map((
      [name, value],
    ) => [`__${prefix}_${name}__`, value + suffix]),
  ]);
}

const SIZES = {
  SHORT: 2,
  INT: 4,
  LONG: 4,
  LONG_LONG: 8,
  POINTER: 4,
  FLOAT: 4,
  DOUBLE: 8,
  LONG_DOUBLE: 8,
  SIZE_T: 4,
  PTRDIFF_T: 4,
  WCHAR_T: 4,
  WINT_T: 4,
};

const LANGUAGE: Macros = {
  __STDC__: 1,
  __STDC_VERSION__: "201112L",
  __STDC_HOSTED__: 0,
  __STDC_UTF_16__: 1,
  __STDC_UTF_32__: 1,
  __STDC_NO_ATOMICS__: 1,
  __STDC_NO_COMPLEX__: 1,
  __STDC_NO_THREADS__: 1,
  __GNUC_STDC_INLINE__: 1,
  __NACHOS__: 1,
  __VERSION__: '"nachos cc"',
  __DATE__: '"Jan  1 1970"',
  __TIME__: '"00:00:00"',
  __TIMESTAMP__: '"Thu Jan  1 00:00:00 1970"',
  __USER_LABEL_PREFIX__: "",
  __REGISTER_PREFIX__: "$",
};

const MACHINE: Macros = {
  ...Object.fromEntries(
    ["__mips__", "__mips", "_mips", "__MIPSEL__", "__MIPSEL", "_MIPSEL", "__R3000__", "__R3000", "_R3000", "_ABIO32"]
      .map((name) => [name, 1]),
  ),
  __mips_soft_float: 1,
  __ILP32__: 1,
  _MIPS_ARCH: '"mips1"',
  _MIPS_ARCH_MIPS1: 1,
  _MIPS_SIM: "_ABIO32",
  _MIPS_SZINT: 32,
  _MIPS_SZLONG: 32,
  _MIPS_SZPTR: 32,
  __ORDER_LITTLE_ENDIAN__: 1234,
  __ORDER_BIG_ENDIAN__: 4321,
  __ORDER_PDP_ENDIAN__: 3412,
  __BYTE_ORDER__: "__ORDER_LITTLE_ENDIAN__",
  __FLOAT_WORD_ORDER__: "__ORDER_LITTLE_ENDIAN__",
  __BIGGEST_ALIGNMENT__: 8,
  __CHAR_BIT__: 8,
  ...Object.fromEntries(Object.entries(SIZES).map(([name, size]) => [`__SIZEOF_${name}__`, size])),
};

const NUMBERS: Macros = {
  __SCHAR_MAX__: "0x7f",
  __SHRT_MAX__: "0x7fff",
  __INT_MAX__: "0x7fffffff",
  __LONG_MAX__: "0x7fffffffL",
  __LONG_LONG_MAX__: "0x7fffffffffffffffLL",
  __SCHAR_WIDTH__: 8,
  __SHRT_WIDTH__: 16,
  __INT_WIDTH__: 32,
  __LONG_WIDTH__: 32,
  __LONG_LONG_WIDTH__: 64,
  ...stdint(8),
  ...stdint(16),
  ...stdint(32),
  ...stdint(64),
  ...integer("INTMAX", 64, true, true),
  ...integer("UINTMAX", 64, false, true),
  __INTMAX_WIDTH__: 64,
  ...sized("INTPTR", 32, true),
  ...integer("UINTPTR", 32, false),
  ...sized("PTRDIFF", 32, true),
  ...sized("SIZE", 32, false),
  ...sized("SIG_ATOMIC", 32, true),
  ...sized("WCHAR", 32, true),
  ...sized("WINT", 32, false),
  __SIG_ATOMIC_MIN__: "(-__SIG_ATOMIC_MAX__ - 1)",
  __WCHAR_MIN__: "(-__WCHAR_MAX__ - 1)",
  __WINT_MIN__: "0U",
  __CHAR16_TYPE__: INTEGERS[16][1],
  __CHAR32_TYPE__: INTEGERS[32][1],
  ...floating("FLT", BINARY32, "F"),
  ...floating("DBL", BINARY64, ""),
  ...floating("LDBL", BINARY64, "L"),
  __FLT_RADIX__: 2,
  __FLT_EVAL_METHOD__: 0,
  __DECIMAL_DIG__: 17,
  __FINITE_MATH_ONLY__: 0,
};

export const PREDEFINED: Readonly<Record<string, string>> = Object.fromEntries(
  Object.entries({ ...LANGUAGE, ...MACHINE, ...NUMBERS }).map(([name, body]) => [name, String(body)]),
);
