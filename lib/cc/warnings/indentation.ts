// Statements that are laid out as if they meant something else. These checks read the tokens, not the tree.

import type { Token } from "../source/token.ts";
import { indentationOf, isFromMacro, type Spelling, textBetween } from "./spelling.ts";
import type { Subject } from "./walk.ts";

const GUARDS: ReadonlySet<string> = new Set(["if", "else", "for", "while"]);

export function checkIndentation(subject: Subject): void {
  const { spelling, definition } = subject;
  const endsOfDo = new Set<number>();
  for (let index = spelling.indexOf(definition.name); index < spelling.indexOf(definition.end); index++) {
    const guard = spelling.tokens[index];
    if (guard.text === "do") endsOfDo.add(afterStatement(spelling, index + 1));
    if (!GUARDS.has(guard.text) || endsOfDo.has(index) || isFromMacro(guard)) continue;
    const body = guard.text === "else" ? index + 1 : spelling.after(index + 1);
    const { text } = spelling.tokens[body];
    if (text === ";") emptyBody(subject, guard, body);
    else if (text !== "{" && !(guard.text === "else" && text === "if")) bareBody(subject, guard, body);
  }
}

/** A loop may do all its work in its head, so its `;` is suspect only if a body seems to follow. */
function emptyBody({ spelling, warn }: Subject, guard: Token, body: number): void {
  const [last, semicolon, next] = spelling.tokens.slice(body - 1, body + 2);
  if (isFromMacro(semicolon) || isFromMacro(last) || !/^[ \t]*$/.test(textBetween(last, semicolon))) return;
  const seemsGuarded = next.text === "{" ||
    (next.startsLine && next.text !== "}" && isDeeper(indentationOf(next), indentationOf(guard)));
  if (guard.text === "if" ? next.text !== "else" : guard.text === "else" || seemsGuarded) {
    warn(`this ';' is the whole body of the '${guard.text}'; remove it, or write {}`, semicolon, "empty-body");
  }
}

function bareBody({ spelling, warn }: Subject, guard: Token, body: number): void {
  const { tokens } = spelling;
  const first = tokens[body];
  const end = afterStatement(spelling, body);
  const next = tokens[end];
  if (isFromMacro(first) && first.text === "if") return;
  if (guard.text === "if" && first.text === "if" && next.text !== "else") {
    const other = tokens[afterStatement(spelling, spelling.after(body + 1))];
    if (other.text === "else") {
      warn("this 'else' belongs to the inner 'if'; add braces to show which is meant", other, "dangling-else");
    }
  }
  if (["}", ";", "else", "case", "default"].includes(next.text) || tokens[end + 1].text === ":") return;
  if (next.file !== guard.file || isFromMacro(tokens[end - 1]) || textBetween(first, next).includes("#")) return;
  const seemsGuarded = next.startsLine
    ? first.startsLine && indentationOf(next) === indentationOf(first) &&
      isDeeper(indentationOf(first), indentationOf(guard))
    : guard.startsLine && next.text !== "while";
  if (seemsGuarded) {
    const reason = `this is laid out as part of the '${guard.text}' above, but is not; put braces around the body`;
    warn(reason, next, "misleading-indentation");
  }
}

/** How wide a tab is, no one knows: so one indentation must extend the other. */
function isDeeper(inner: string, outer: string): boolean {
  return inner.length > outer.length && inner.startsWith(outer);
}

function afterStatement(spelling: Spelling, index: number): number {
  const { tokens } = spelling;
  for (;;) {
    const { text, kind } = tokens[index];
    if (text === "{") return spelling.after(index);
    if (text === "do") return spelling.after(afterStatement(spelling, index + 1) + 1) + 1;
    if (text === "for" || text === "while" || text === "switch") index = spelling.after(index + 1);
    else if (text === "if") {
      index = afterStatement(spelling, spelling.after(index + 1));
      if (tokens[index].text !== "else") return index;
      index++;
    } else if (text === "case" || (kind === "identifier" && tokens[index + 1].text === ":")) {
      index = afterNext(spelling, index, ":");
    } else return afterNext(spelling, index, ";");
  }
}

function afterNext(spelling: Spelling, index: number, text: string): number {
  while (index < spelling.tokens.length - 2 && spelling.tokens[index].text !== text) index = spelling.after(index);
  return index + 1;
}
