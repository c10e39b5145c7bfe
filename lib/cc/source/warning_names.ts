// The warnings that have names. Where GCC has the same warning, the name is GCC's.

/** Given unless turned off. Each is noticed in passing, so it costs nothing to look for. */
const DEFAULT = [
  "address-of-packed-member",
  "attributes",
  "compare-distinct-pointer-types",
  "cpp",
  "deprecated-declarations",
  "discarded-qualifiers",
  "div-by-zero",
  "excess-initializers",
  "implicit-function-declaration",
  "implicit-int",
  "incompatible-pointer-types",
  "int-conversion",
  "macro-redefined",
  "multichar",
  "overflow",
  "return-local-addr",
  "return-mismatch",
  "shift-count-overflow",
  "unknown-escape-sequence",
] as const;

/** What `-Wall` adds: nearly always a mistake, and easy to avoid where it is not. */
const ALL = [
  "address",
  "array-bounds",
  "dangling-else",
  "empty-body",
  "format",
  "free-nonheap-object",
  "infinite-recursion",
  "logical-not-parentheses",
  "maybe-uninitialized",
  "misleading-indentation",
  "parentheses",
  "return-type",
  "sequence-point",
  "sizeof-array-argument",
  "sizeof-pointer-memaccess",
  "stringop-overflow",
  "switch",
  "tautological-compare",
  "uninitialized",
  "unused-but-set-variable",
  "unused-function",
  "unused-label",
  "unused-value",
  "unused-variable",
] as const;

/** What `-Wextra` adds: often a mistake, but sound programs do these too. */
const EXTRA = ["implicit-fallthrough", "sign-compare", "type-limits", "unused-parameter"] as const;

export type WarningName = (typeof DEFAULT | typeof ALL | typeof EXTRA)[number];

export const LEVELS: Readonly<Record<"default" | "all" | "extra", readonly WarningName[]>> = {
  default: DEFAULT,
  all: ALL,
  extra: EXTRA,
};

/** Names that stand for several. A flag that names one warning counts for more than its group's, in either order. */
export const GROUPS: ReadonlyMap<string, readonly WarningName[]> = new Map<string, readonly WarningName[]>([
  ["all", ALL],
  ["extra", EXTRA],
  ["implicit", ["implicit-function-declaration", "implicit-int"]],
  ["unused", ALL.filter((name) => name.startsWith("unused-"))],
  ["uninitialized", ["maybe-uninitialized"]],
  ["parentheses", ["dangling-else"]],
  ["return-type", ["return-mismatch"]],
]);
