// What is declared or computed, and then not used.

import { isRoot } from "../codegen/linkage.ts";
import type { Warn } from "../source/diagnostics.ts";
import type { SourceFile } from "../source/source_file.ts";
import type { Expression, Global, Label, Local } from "../syntax/tree.ts";
import { partNamed } from "./shapes.ts";
import { isFromMacro } from "./spelling.ts";
import type { Subject } from "./walk.ts";

/** A header serves many files, so only what the `file` itself defines has to be used in it. */
export function checkUnusedGlobal(global: Global, file: SourceFile, warn: Warn): void {
  const at = global.definition?.name ?? global.at;
  if (isRoot(global) || global.mentions > 0 || global.maybeUnused || at.file !== file) return;
  if (global.definition && !global.onlyInline) {
    warn(`the static function '${at.text}' is never used; call it, or remove it`, at, "unused-function");
  } else if (global.type.kind !== "function" && !global.label.startsWith(".")) {
    warn(`the variable '${at.text}' is never used; remove it`, at, "unused-variable");
  }
}

export function checkUnusedLocals({ definition, statements, warn }: Subject): void {
  const stores = new Map<Local | Global, number>();
  for (const statement of statements) {
    if (statement.kind !== "expression" || statement.expression.kind !== "assign") continue;
    const { target } = statement.expression;
    const variable = target.type.isVolatile ? undefined : partNamed(target)?.whole.variable;
    if (variable) stores.set(variable, (stores.get(variable) ?? 0) + 1);
  }
  const parameters = new Set(definition.parameters);
  for (const local of definition.locals) {
    const { name, mentions } = local;
    if (!name || local.maybeUnused) continue;
    if (parameters.has(local)) {
      if (mentions > 0) continue;
      const reason = `the parameter '${name.text}' is never used; if that is meant, write (void) ${name.text};`;
      warn(reason, name, "unused-parameter");
    } else if (mentions === 0) {
      warn(`the variable '${name.text}' is never used; remove it`, name, "unused-variable");
    } else if (mentions === stores.get(local)) {
      warn(`the variable '${name.text}' is set but never read; use it, or remove it`, name, "unused-but-set-variable");
    }
  }
}

export function checkUnusedLabels({ statements, spelling, definition, warn }: Subject): void {
  const used = new Set<Label>(statements.flatMap((statement) => statement.kind === "goto" ? [statement.label] : []));
  const tokens = spelling.tokens.slice(spelling.indexOf(definition.name), spelling.indexOf(definition.end));
  const addressed = new Set(tokens.filter((_, index) => tokens[index - 1]?.text === "&&").map(({ text }) => text));
  for (const statement of statements) {
    if (statement.kind !== "label" || used.has(statement.label)) continue;
    const { at, name } = statement.label;
    if (!at || name === "case" || name === "default" || addressed.has(name) || isFromMacro(at)) continue;
    if (spelling.beside(at, 2) === "__attribute__") continue;
    const advice = /^(def[aflu]{2,4}t|case\w+)$/i.test(name)
      ? "; is it a misspelt 'case' or 'default'?"
      : "; remove it";
    warn(`no 'goto' uses the label '${name}'${advice}`, at, "unused-label");
  }
}

export function checkUnusedValues({ statements, spelling, warn }: Subject): void {
  for (const statement of statements) {
    const idle = statement.kind === "expression" ? idlePart(statement.expression) : undefined;
    if (!idle || isFromMacro(idle.at) || idle.at.text.startsWith("__builtin")) continue;
    // In `f(x), y` the macro may want only the effects of its argument.
    const bracket = spelling.bracketAround(idle.at);
    if (!bracket || !isFromMacro(bracket)) warn(whyIdle(idle), idle.at, "unused-value");
  }
}

/** The part whose value is worked out for nothing, when that of the whole is dropped. */
function idlePart(expression: Expression): Expression | undefined {
  if (expression.type.kind === "void" || expression.type.isVolatile) return undefined;
  switch (expression.kind) {
    case "assign":
    case "update":
    case "call":
    case "stack":
      return undefined;
    case "cast":
      return idlePart(expression.operand);
    case "sequence":
      return expression.last.kind === "variable" ? undefined : idlePart(expression.last);
    case "logical":
      return idlePart(expression.right) && expression;
    case "conditional":
      return idlePart(expression.yes) && idlePart(expression.no) && expression;
    case "binary":
    case "constant":
      // What is left of `1 && f()`, `0 && f()` or `0 ? f() : 0`.
      return ["&&", "||", "?"].includes(expression.at.text) ? undefined : expression;
    default:
      return expression;
  }
}

function whyIdle(idle: Expression): string {
  const { text } = idle.at;
  if (idle.type.kind === "function") return `this does not call the function; write ${text}()`;
  if (idle.kind === "dereference" && idle.operand.kind === "update" && idle.operand.postfix) {
    const step = idle.operand.at.text;
    return `'${step}' moves the pointer, and the '*' has no effect; to change what it points to, write (*p)${step}`;
  }
  const isBinary = idle.kind === "binary" && /^([-+*/%&|^]|<<|>>)$/.test(text) && idle.left.at !== idle.at;
  const advice = text === "=="
    ? "to assign, write '='"
    : isBinary
    ? `did you mean '${text}='?`
    : "use it, or remove it";
  return `this has no effect, since its value is not used; ${advice}`;
}
