import { CompileError } from "../source/diagnostics.ts";
import { makeToken, spell, type Token } from "../source/token.ts";

export interface Macro {
  readonly name: string;
  /** Undefined for an object-like macro. */
  readonly parameters?: readonly string[];
  /** Whether the last parameter takes all the remaining arguments. */
  readonly isVariadic: boolean;
  readonly body: readonly Token[];
  /** For a body with `__VA_OPT__(...)`: what it is when there are variable arguments, and when there are none. */
  readonly optional?: { readonly present: readonly Token[]; readonly absent: readonly Token[] };
}

/** The name that follows `#define`, `#undef` or `#ifdef`. */
export function macroName(directive: Token, operands: readonly Token[]): string {
  const name = operands.at(0);
  if (name?.kind !== "identifier") throw new CompileError(`#${directive.text} needs a macro's name`, name ?? directive);
  return name.text;
}

/** definition = name ("(" parameters ")")? token*, with no blank before the parenthesis */
export function parseMacro(directive: Token, operands: readonly Token[], isAssembly: boolean): Macro {
  const name = macroName(directive, operands);
  if (name === "defined") throw new CompileError("'defined' cannot be a macro's name", operands[0]);
  const isFunctionLike = operands.at(1)?.text === "(" && !operands[1].spaceBefore;
  const { parameters, isVariadic, end } = isFunctionLike
    ? parseParameters(operands)
    : { parameters: undefined, isVariadic: false, end: 1 };
  const body = operands.slice(end);
  body.forEach((token, index) => {
    if (token.text === "##" && (index === 0 || index === body.length - 1)) {
      throw new CompileError("'##' needs a token on each side", token);
    }
    if (token.text === "#" && parameters && !parameters.includes(body[index + 1]?.text) && !isAssembly) {
      throw new CompileError("'#' must be followed by one of the macro's parameters", token);
    }
  });
  const hasOptional = isVariadic && body.some(({ text }) => text === "__VA_OPT__");
  return { name, parameters, isVariadic, body, optional: hasOptional ? bothBodies(body) : undefined };
}

/** Where the optional part is absent, a token with no text stands in, so that `##` has nothing to join. */
function bothBodies(body: readonly Token[]): Macro["optional"] {
  const present: Token[] = [];
  const absent: Token[] = [];
  let depth = 0;
  for (let index = 0; index < body.length; index++) {
    const token = body[index];
    if (depth === 0 && token.text === "__VA_OPT__" && body[++index]?.text === "(") depth = 1;
    else if (token.text === "__VA_OPT__") throw new CompileError("'__VA_OPT__' needs '(', and does not nest", token);
    else if (depth === 0) [present, absent].forEach((tokens) => tokens.push(token));
    else if ((depth += Number(token.text === "(") - Number(token.text === ")")) > 0) present.push(token);
    else absent.push(makeToken("other", "", token, false, false));
  }
  if (depth > 0) throw new CompileError("'__VA_OPT__' has no ')'", body.at(-1));
  return { present, absent };
}

const MAX_PARAMETERS = 256;

/** parameters = (name ",")* (name | name? "...")? */
function parseParameters(tokens: readonly Token[]): { parameters: string[]; isVariadic: boolean; end: number } {
  const parameters: string[] = [];
  let index = 2;
  const fail = (reason: string) => new CompileError(reason, tokens[index] ?? tokens[index - 1]);
  if (tokens[index]?.text === ")") return { parameters, isVariadic: false, end: index + 1 };
  for (;; index++) {
    const isNamed = tokens[index]?.kind === "identifier";
    if (isNamed && parameters.includes(tokens[index].text)) {
      throw fail(`two parameters are named '${tokens[index].text}'`);
    }
    if (parameters.length === MAX_PARAMETERS) throw fail(`a macro can have at most ${MAX_PARAMETERS} parameters`);
    parameters.push(isNamed ? tokens[index++].text : "__VA_ARGS__");
    const isVariadic = tokens[index]?.text === "...";
    if (isVariadic) index++;
    else if (!isNamed) throw fail("expected a parameter's name");
    if (tokens[index]?.text === ")") return { parameters, isVariadic, end: index + 1 };
    if (isVariadic || tokens[index]?.text !== ",") throw fail("expected ')' after the macro's parameters");
  }
}

export function isSameMacro(a: Macro, b: Macro): boolean {
  return a.parameters?.join() === b.parameters?.join() && a.isVariadic === b.isVariadic &&
    spell(a.body) === spell(b.body);
}
