// Going on after an error, so that one run reports several.
//
// - The parser recovers around each declaration, member, statement and condition, by skipping to the end of it.
// - One mistake must give one error. So the names that a skipped part might have declared are suspects, and whatever is
//   said about a later part that mentions one is dropped.
// - If the file's braces do not match, or a directive has lost its `#`, nothing further can be trusted: the parser stops.

import { CompileError, MAX_ERRORS, throwAll, type Warn } from "../source/diagnostics.ts";
import type { Token } from "../source/token.ts";
import { lacksHash, withAdvice } from "./advice.ts";
import { unclosedBraces } from "./braces.ts";
import { isKeyword } from "./keywords.ts";
import type { Parser } from "./parser.ts";
import { startsType } from "./specifiers.ts";

/** Errors that are dropped take time too. */
const MAX_FAILURES = 200;
/** No further than this is a part searched, for suspects or for a closing parenthesis. */
const MAX_SEARCHED = 1000;

export type Construct = "declaration" | "member" | "statement" | "condition";

export class Recovery {
  readonly #errors: CompileError[] = [];
  readonly #suspects = new Set<string>();
  /** Those that come from inside the function being read. */
  readonly #localSuspects = new Set<string>();
  #failures = 0;
  #last?: CompileError;
  #hasStopped = false;
  /** Where the innermost part starts, and where the parser last went on after an error. */
  #start = 0;
  #resumed = -1;

  constructor(readonly p: Parser) {}

  /** Gives what `parse` does, or undefined if that fails. Then the parser stands after the construct. */
  attempt<Result>(construct: Construct, parse: () => Result): Result | undefined {
    const { p } = this;
    const outerStart = this.#start;
    const { position: start, function: open, isStatic } = p;
    if (construct === "declaration" && this.#failures > 0) this.#localSuspects.clear();
    this.#start = start;
    try {
      return parse();
    } catch (error) {
      if (!(error instanceof CompileError) || this.#hasStopped) throw error;
      Object.assign(p, { function: open, isStatic });
      p.pendingSizes.length = 0;
      this.#fail(error, construct, start);
      return undefined;
    } finally {
      this.#start = outerStart;
    }
  }

  /** For a mistake that the parser can read past. */
  note(error: CompileError): void {
    this.#record(error, this.#isDoubtful(error.reason));
  }

  withoutCascades(warn: Warn): Warn {
    const filtered: Warn = (reason, at, name) => this.#isDoubtful(reason) ? undefined : warn(reason, at, name);
    return Object.assign(filtered, warn);
  }

  /** Whether a complaint about the part being read may follow from an earlier error. */
  #isDoubtful(reason: string): boolean {
    if (this.#failures === 0) return false;
    const { tokens, position } = this.p;
    const from = Math.max(this.#start, this.#resumed, position - MAX_SEARCHED);
    const names = [...tokens.slice(from, position + 1).map(({ text }) => text), ...reason.split("'")];
    return names.some((name) => this.#suspects.has(name) || this.#localSuspects.has(name));
  }

  /** Throws the errors, if there were any. */
  finish(): void {
    throwAll(this.#errors);
  }

  #record(error: CompileError, isCascade: boolean): void {
    const isRepeat = /#include/.test(error.reason) && this.#errors.some(({ reason }) => reason === error.reason);
    // A stray bracket or `;` ends a construct early, and the rest of its line then makes no sense.
    const isRemnant = error.reason.startsWith("expected") && error.line === this.#last?.line &&
      error.file === this.#last?.file;
    const first = this.p.tokens[this.#start];
    if (!isCascade && !isRepeat && !isRemnant) this.#errors.push(withAdvice(this.p, error, first));
    this.#last = error;
    const isLost = (++this.#failures === 1 && unclosedBraces(this.p.tokens) !== 0) || lacksHash(this.p, first);
    this.#hasStopped = isLost || this.#errors.length === MAX_ERRORS || this.#failures === MAX_FAILURES;
    if (this.#hasStopped) this.finish();
  }

  #fail(error: CompileError, construct: Construct, start: number): void {
    const { p } = this;
    const failedAtOnce = p.position === start && (start === this.#resumed || (p.at("else") && this.#failures > 0));
    // A `({ ... })` that has lost a statement may have lost its value.
    const holdsFailure = construct !== "declaration" && this.#resumed > start &&
      p.tokens.slice(start, p.position).some(({ text }, index) =>
        text === "{" && p.tokens[start + index - 1].text === "("
      );
    this.#record(error, error === this.#last || failedAtOnce || holdsFailure || this.#isDoubtful(error.reason));
    const end = construct === "condition" ? endOfCondition(p.tokens, start) : endOf(p.tokens, start, p.position);
    // Without a clear end to the condition, the whole statement is skipped.
    this.#resumed = end ?? p.position;
    if (end === undefined) throw error;
    const suspects = p.function ? this.#localSuspects : this.#suspects;
    for (const name of suspectsIn(p, start, end, construct)) suspects.add(name);
    p.moveTo(end);
  }
}

/** The index after the `)` that closes the `(` at `start`, unless a brace or one `;` too many comes first. */
function endOfCondition(tokens: readonly Token[], start: number, semicolons = 0): number | undefined {
  for (let index = start, depth = 0; tokens[start].text === "(" && tokens[index].kind !== "end"; index++) {
    const { text } = tokens[index];
    if (index > start + MAX_SEARCHED) break;
    if (text === "{" || text === "}" || (text === ";" && semicolons-- === 0)) break;
    depth += Number(text === "(") - Number(text === ")");
    if (depth === 0) return /^([){;(*]|\+\+|--|[\w$]+)$/.test(tokens[index + 1].text) ? index + 1 : undefined;
  }
  return undefined;
}

/** The index after the declaration or statement at `start`, which is known to last until `reached`. */
function endOf(tokens: readonly Token[], start: number, reached: number): number {
  let depth = 0;
  let isBlock = false;
  // Braces after `=` or `struct` hold data, and a `;` must follow. After `struct s f(void)` they are a block again.
  let hasValue = false;
  let isData = false;
  let index = start;
  for (; tokens[index].kind !== "end"; index++) {
    const { text } = tokens[index];
    if (depth === 0 && text === "}") return Math.max(index, start + 1);
    if (depth === 0 && text === "(") {
      index = (endOfCondition(tokens, index, 2) ?? index + 1) - 1;
      isData = hasValue;
    }
    hasValue ||= depth === 0 && (text === "=" || text === "return");
    isData ||= hasValue || (depth === 0 && /^(struct|union|enum)$/.test(text));
    if (text === "{" && depth++ === 0) isBlock = !isData && tokens[index - 1]?.text !== "(";
    if (text === "}") depth--;
    if (depth > 0 || !(text === ";" || (text === "}" && isBlock))) continue;
    isData = hasValue = false;
    const next = tokens[index + 1].text;
    const goesOn = next === "else" || (next === "while" && tokens[start].text === "do");
    if (!goesOn && index + 1 >= reached) return index + 1;
  }
  return index;
}

/** The names that the tokens use without a declaration, and those that they seem to declare. */
function* suspectsIn(p: Parser, start: number, end: number, construct: Construct): Generator<string> {
  const { tokens, scopes } = p;
  const isKnown = ({ text }: Token) => isKeyword(text) || scopes.names.find(text) !== undefined;
  const declares = startsType(p, tokens[start]) || !isKnown(tokens[start]) && tokens[start + 1].text !== "(";
  let depth = 0;
  let braces = 0;
  let isInitializer = false;
  for (let index = start; index < end; index++) {
    const token = tokens[index];
    const before = tokens[index - 1]?.text;
    // The names in a function's body end with it.
    if (construct === "declaration" && token.text === "{" && before === ")") return;
    depth += Number(token.text === "(" || token.text === "[") - Number(token.text === ")" || token.text === "]");
    if (depth === 0 && /^[=,;]$/.test(token.text)) isInitializer = token.text === "=";
    braces += Number(token.text === "{") - Number(token.text === "}");
    // The members and enumerators that were read before the error are sound.
    if (braces > 0 && index < p.position - 1) continue;
    if (token.kind !== "identifier" || isKeyword(token.text) || startsType(p, token)) continue;
    const isDeclared = declares && !isInitializer &&
      (depth === 0 || (before === "*" && tokens[index - 2].text === "("));
    const isMember = before === "." || before === "->" || before === "struct" || before === "union";
    const isParameter = construct === "declaration" && depth > 0 && !isInitializer && index !== p.position - 1;
    if (isMember ? index === p.position - 1 : isDeclared || (!isKnown(token) && !isParameter)) yield token.text;
  }
}
