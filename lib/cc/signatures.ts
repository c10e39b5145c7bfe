// The functions that a file declares or calls, read from its tokens. Those that turn out to be stubs of system calls
// are recorded in the program. It needs no parser, so a header that could not be compiled alone can be read too.

import { formatSignature, type ParameterType, type Signature } from "../exe/signature.ts";
import type { Token } from "./source/token.ts";

type Parameter = Signature["parameters"][number];

const QUALIFIERS = new Set("const volatile register restrict __restrict __const extern static inline".split(" "));
const TYPE_WORDS = new Set("void char short int long signed unsigned float double _Bool".split(" "));
const TAGS = ["struct", "union", "enum"];
const NAME = /^[A-Za-z_$]/;
/** A prototype is short. What is longer is a table or a structure. */
const LONGEST_DECLARATION = 400;

/** By name. One that is called, and has no prototype where `isCounted` holds, takes so many arguments of any type. */
export function signaturesIn(tokens: readonly Token[], isCounted: (name: Token) => boolean): Map<string, string> {
  const declared = new Map<string, Signature>(), counts = new Map<string, number>();
  const typedefs = new Map<string, ParameterType>();
  /** For each open parenthesis, the function that it calls and the arguments so far. */
  const open: { name: string | undefined; count: number }[] = [];
  for (let index = 0, start = 0, depth = 0; index < tokens.length; index++) {
    const { text, kind } = tokens[index];
    if (kind !== "punctuator") continue;
    if (text === "{") depth++;
    else if (text === "}") {
      if (--depth === 0 && tokens[start].text !== "typedef") start = index + 1;
    } else if (depth === 0 && text === ";") {
      if (index - start < LONGEST_DECLARATION) {
        readDeclaration(tokens.slice(start, index), typedefs, (name, signature) => {
          if (isCounted(name) && !declared.get(name.text)?.parameters.length) declared.set(name.text, signature);
        });
      }
      start = index + 1;
    } else if (depth > 0 && text === "(") {
      const before = tokens[index - 1];
      open.push({
        name: before.kind === "identifier" ? before.text : undefined,
        count: +(tokens[index + 1]?.text !== ")"),
      });
    } else if (depth > 0 && text === "," && open.length > 0) open[open.length - 1].count++;
    else if (depth > 0 && text === ")") {
      const { name, count = 0 } = open.pop() ?? {};
      if (name !== undefined) counts.set(name, Math.max(count, counts.get(name) ?? 0));
    }
  }
  for (const [name, count] of counts) {
    const { givesResult = true, parameters = [] } = declared.get(name) ?? {};
    if (parameters.length > 0) continue;
    declared.set(name, { givesResult, parameters: Array.from({ length: count }, () => ({ type: "any", name: "" })) });
  }
  return new Map([...declared].map(([name, signature]) => [name, formatSignature(signature)]));
}

function readDeclaration(
  all: readonly Token[],
  typedefs: Map<string, ParameterType>,
  declare: (name: Token, signature: Signature) => void,
): void {
  const tokens = withoutAttributes(all), words = tokens.map(({ text }) => text);
  if (words[0] === "typedef") {
    const { type, name } = readParameter(
      words.slice(1).filter((_, at) => at === 0 || at + 1 > words.lastIndexOf("}")),
      typedefs,
    );
    return void typedefs.set(words.includes("}") ? words.at(-1)! : name, type);
  }
  const declarators = splitAtCommas(words);
  let offset = 0;
  for (const declarator of declarators) {
    const opening = declarator.indexOf("(");
    if (opening > 0 && tokens[offset + opening - 1].kind === "identifier" && declarator[opening + 1] !== "*") {
      const list = declarator.slice(opening + 1, -1);
      const parameters = ["", "void"].includes(list.join("")) ? [] : splitAtCommas(list);
      declare(tokens[offset + opening - 1], {
        givesResult: !words.slice(0, words.indexOf("(")).includes("void") || declarator.slice(0, opening).includes("*"),
        parameters: parameters.map((words) => readParameter(words, typedefs)),
      });
    }
    offset += declarator.length + 1;
  }
}

function withoutAttributes(tokens: readonly Token[]): Token[] {
  let depth: number | undefined;
  return tokens.filter(({ text }) => {
    if (depth === undefined && !/^__(attribute|asm)(__)?$/.test(text)) return !QUALIFIERS.has(text);
    depth = (depth ?? 0) + (text === "(" ? 1 : text === ")" ? -1 : 0);
    if (depth === 0 && text === ")") depth = undefined;
    return false;
  });
}

function splitAtCommas(words: readonly string[]): string[][] {
  const parts: string[][] = [[]];
  let depth = 0;
  for (const word of words) {
    depth += word === "(" || word === "{" ? 1 : word === ")" || word === "}" ? -1 : 0;
    if (word === "," && depth === 0) parts.push([]);
    else parts[parts.length - 1].push(word);
  }
  return parts;
}

/** A name that is no typedef of this file comes from a header that was not read, and is most likely an id. */
function readParameter(words: readonly string[], typedefs: ReadonlyMap<string, ParameterType>): Parameter {
  const [first] = words;
  if (first === "...") return { type: "any", name: "" };
  const afterType = words.slice(TAGS.includes(first) ? 2 : 1);
  const name = afterType.find((word) => NAME.test(word) && !TYPE_WORDS.has(word)) ?? "";
  if (words.includes("(")) return { type: "function", name };
  const isWide = words.filter((word) => word === "long").length > 1 || words.includes("float") ||
    words.includes("double");
  const base = typedefs.get(first) ?? (isWide || first === "struct" || first === "union" ? "other" : "int");
  const stars = words.filter((word) => word === "*" || word === "[").length;
  if (stars === 0 || base === "function") return { type: base, name };
  if (words.includes("char")) return { type: stars === 1 ? "text" : "texts", name };
  if (base === "text") return { type: "texts", name };
  return { type: stars === 1 && base === "int" && first !== "void" ? "ints" : "pointer", name };
}
