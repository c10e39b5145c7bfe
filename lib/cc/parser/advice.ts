// What to say about a name that is not declared: where it comes from, or what it may be a slip for.

import type { CompileError } from "../source/diagnostics.ts";
import { likelyLibraryName, likelyName } from "../source/suggestions.ts";
import type { Token } from "../source/token.ts";
import { adviceOnBraces } from "./braces.ts";
import { BASIC_TYPES, isKeyword, STORAGE_CLASSES } from "./keywords.ts";
import type { Parser } from "./parser.ts";

/** What stands where the name does. */
export type Role = "value" | "type" | "function";

const KEYWORDS: Readonly<Record<Role, readonly string[]>> = {
  value: "break continue return else goto do case sizeof const struct".split(" "),
  type: [
    ...BASIC_TYPES,
    ...STORAGE_CLASSES,
    ..."float double struct union enum const return else goto case".split(" "),
  ],
  function: "if while for switch return sizeof".split(" "),
};

/** What people bring from other languages. */
const FOREIGN: ReadonlyMap<string, string> = new Map([
  ["string", "C has no such type; use 'char *' or an array of 'char'"],
  ["cout", "that is C++; use printf"],
  ["cin", "that is C++; use scanf"],
  ["new", "that is C++; use malloc"],
  ["elif", "write 'else if'"],
  ["elseif", "write 'else if'"],
]);

/** The library's constants, variables and types. A variable called `time` or `index` is not meant to be the library's. */
const NOT_A_FUNCTION = /^[A-Z][A-Z_]|Id$|^Console|_(t|list|buf)$|^(bool|true|false|errno|std(in|out|err))$/;

/** Only so many names in a file get advice, since each is compared with every other. */
const MOST_ADVISED = 100;
const advised = new WeakMap<Parser, number>();

/** The end of a message: "; " and some advice, or "". */
export function adviceOn(p: Parser, name: Token, role: Role): string {
  advised.set(p, (advised.get(p) ?? 0) + 1);
  if (advised.get(p)! > MOST_ADVISED) return "";
  const { text } = name;
  const tag = role === "function" ? undefined : p.scopes.tags.find(text);
  if (tag) return `; the type is '${tag.keyword} ${text}'`;
  const ended = role === "value" && p.function?.locals.findLast((local) => local.name?.text === text)?.name;
  if (ended) return `; the one on line ${ended.file.lineAt(ended.offset).line} lasts only to the end of its block`;
  const headers = p.warn.libraryHeaders?.() ?? new Map<string, string>();
  const suits = (other: string) => role === "function" || NOT_A_FUNCTION.test(other);
  if (headers.has(text) && suits(text)) return `; it is in <${headers.get(text)}>, so #include that`;
  if (FOREIGN.has(text)) return `; ${FOREIGN.get(text)}`;
  // A function that is defined further down is no slip.
  if (role === "function" && p.definesFunction(text)) return "; declare it above its first use";
  const own = likelyName(text, [...visibleNames(p, role), ...macroNames(p), ...KEYWORDS[role]]);
  const meant = own ?? likelyLibraryName(text, [...headers.keys()].filter(suits));
  if (!meant) {
    return role === "type" && p.token === name && /^[,)]$/.test(p.peek(1).text) ? "; each parameter needs a type" : "";
  }
  return `; did you mean '${meant}'${!own && headers.has(meant) ? `, from <${headers.get(meant)}>` : ""}?`;
}

/** Some slips show only later: `whlie (x)` is a fine call, and `struct ndoe` a fine type. `first` starts the statement. */
export function withAdvice(p: Parser, error: CompileError, first: Token): CompileError {
  const [, keyword, tag] = /incomplete type '(struct|union) (\w+)'$/.exec(error.reason) ?? [];
  const isCall = error.reason.startsWith("expected") && p.tokens[p.tokens.indexOf(first) + 1]?.text === "(" &&
    !isKeyword(first.text) && !p.scopes.names.find(first.text);
  const meant = tag ? likelyName(tag, p.scopes.tags.visible()) : isCall && likelyName(first.text, KEYWORDS.function);
  const whole = lacksHash(p, first) ? `#${first.text}` : meant && (tag ? `${keyword} ${meant}` : meant);
  const isMisplaced = /^expected|'}' missing|is not inside|has no 'if'/.test(error.reason);
  const advice = whole ? `; did you mean '${whole}'?` : isMisplaced ? adviceOnBraces(p.tokens) : "";
  return Object.assign(error, { reason: error.reason + advice, message: error.message + advice });
}

export function lacksHash(p: Parser, first: Token): boolean {
  return (first.text === "include" || first.text === "define") && first.startsLine && !p.function;
}

/** The innermost first. */
function visibleNames(p: Parser, role: Role): string[] {
  return p.scopes.names.visible().filter((name) => {
    const meaning = p.scopes.names.find(name)!;
    if (role === "function") return "type" in meaning && /function|pointer/.test(meaning.type.kind);
    return role === "value" || meaning.kind === "typedef";
  });
}

/** The parser never sees a macro, so their names are sought in the text. */
function macroNames({ token, tokens }: Parser): string[] {
  const files = new Set([token.file]);
  for (const { file } of tokens) files.add(file);
  return [...files].flatMap(({ text }) =>
    Array.from(text.matchAll(/^[ \t]*#[ \t]*define[ \t]+(\w+)/gm), (match) => match[1])
  );
}
