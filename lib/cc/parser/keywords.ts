import { makeToken, type Token } from "../source/token.ts";

export function words(text: string): ReadonlySet<string> {
  return new Set(text.split(" "));
}

export const STORAGE_CLASSES = words("typedef extern static auto register");
const QUALIFIERS = words("const volatile restrict");
export const BASIC_TYPES = words("void _Bool char short int long signed unsigned float double");
export const COMPLEX_WORDS = words("_Complex _Imaginary __complex__ __complex");

/** The keywords that can start a declaration. */
export const SPECIFIERS: ReadonlySet<string> = new Set([
  ...STORAGE_CLASSES,
  ...QUALIFIERS,
  ...BASIC_TYPES,
  ...COMPLEX_WORDS,
  ...words("struct union enum inline _Alignas _Noreturn __auto_type __typeof__ __attribute__ __builtin_va_list"),
]);

const OTHER_KEYWORDS = words(
  "break case continue default do else for goto if return sizeof switch while _Alignof _Generic _Static_assert " +
    "__asm__ __extension__ __label__",
);

export function isKeyword(text: string): boolean {
  return SPECIFIERS.has(text) || OTHER_KEYWORDS.has(text);
}

const GNU_SPELLINGS: ReadonlyMap<string, string> = new Map([
  ...["const", "volatile", "restrict", "signed", "inline"].flatMap((word): [string, string][] => [
    [`__${word}`, word],
    [`__${word}__`, word],
  ]),
  ...Object.entries({
    __alignof: "_Alignof",
    __alignof__: "_Alignof",
    __attribute: "__attribute__",
    __typeof: "__typeof__",
    typeof: "__typeof__",
    __asm: "__asm__",
    asm: "__asm__",
  }),
]);

/** GCC has several spellings for some keywords; the parser sees only one. */
export function plainSpelling(token: Token): Token {
  const text = token.kind === "identifier" ? GNU_SPELLINGS.get(token.text) : undefined;
  return text ? makeToken(token.kind, text, token, token.startsLine, token.spaceBefore) : token;
}
