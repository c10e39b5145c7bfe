// Reaching outside an object, where the source alone shows it.

import { type Expression, type ExpressionOf, type StatementOf, textOf } from "../syntax/tree.ts";
import { type ArrayType, sizeOf } from "../syntax/types.ts";
import {
  arrayBehind,
  integerIn,
  libraryFunction,
  nameOr,
  partNamed,
  partPointedAt,
  roomAt,
  withoutCasts,
} from "./shapes.ts";
import { outline, type Subject, type SyntaxNode } from "./walk.ts";

/** For each function that fills a buffer: which argument is the buffer, and which is its size. */
const FILLERS = new Map<string, readonly [buffer: number, size: number]>([
  ...["memcpy", "memmove", "memset", "strncpy"].map((name) => [name, [0, 2]] as const),
  ...["snprintf", "vsnprintf", "fgets", "Read"].map((name) => [name, [0, 1]] as const),
]);

/** `reached` leaves out code that a constant condition turns off, where a macro may index as it likes. */
export function checkBounds(subject: Subject, reached: ReadonlySet<SyntaxNode>): void {
  for (const node of subject.expressions) {
    if (node.kind === "dereference" && reached.has(node)) constantIndex(subject, node);
    if (node.kind === "call" && reached.has(node)) libraryCall(subject, node);
  }
  for (const statement of subject.statements) {
    if (statement.kind === "loop" && reached.has(statement)) countedLoop(subject, statement);
  }
  sizesOfParameters(subject);
}

interface Subscript {
  readonly array: Expression;
  readonly length: number;
  readonly stride: number;
  /** The index, times the stride. */
  readonly bytes: Expression;
}

function subscriptOf({ at, operand }: ExpressionOf<"dereference">): Subscript | undefined {
  const array = at.text === "[" && operand.kind === "binary" && arrayBehind(operand.left);
  if (!array) return undefined;
  const { length, element } = array.type as ArrayType;
  if (!length || sizeOf(element) === 0) return undefined;
  // Old code ends a struct with an array of one, and allocates more.
  if (length === 1 && array.kind === "member" && !partNamed(array)) return undefined;
  return { array, length, stride: sizeOf(element), bytes: operand.right };
}

function rangeOf({ array, length }: Subscript): string {
  return `${nameOr("the array", array)}, whose indexes go from 0 to ${length - 1}`;
}

/** The address just past the end may be taken, also as that of a row. */
function isOnlyAddressed({ parents }: Subject, element: Expression): boolean {
  return parents.get(element)?.kind === "address" && (element.type.kind !== "array" || !isIndexed(element));

  function isIndexed(row: Expression): boolean {
    const pointer = parents.get(row)!;
    const sum = parents.get(pointer);
    const inner = sum && parents.get(sum);
    return inner?.kind === "dereference" && parents.get(inner)?.kind !== "address";
  }
}

function constantIndex(subject: Subject, node: ExpressionOf<"dereference">): void {
  const subscript = subscriptOf(node);
  if (subscript?.bytes.kind !== "constant") return;
  const index = subscript.bytes.value / subscript.stride;
  if (index < 0 || index >= subscript.length + Number(isOnlyAddressed(subject, node))) {
    subject.warn(`the index ${index} is outside ${rangeOf(subscript)}`, node.at, "array-bounds");
  }
}

/** `for (i = 0; i <= 4; i++) a[i] = 0;` where every turn reaches the element, and nothing ends the loop early. */
function countedLoop(subject: Subject, { test, body }: StatementOf<"loop">): void {
  if (test.kind !== "binary" || !/^l[te]u?$/.test(test.op) || test.left.kind !== "variable") return;
  const { variable } = test.left;
  const bound = integerIn(test.right);
  const step = body.at(-1);
  if (bound === undefined || variable.kind !== "local" || step?.kind !== "expression") return;
  const isCounter = (node: Expression) => node.kind === "variable" && node.variable === variable;
  const change = step.expression;
  if (change.kind !== "update" || change.at.text !== "++" || !isCounter(change.target) || variable.addressTaken) return;
  const inside = outline(body.slice(0, -1));
  if (inside.statements.some(({ kind }) => kind === "goto" || kind === "return" || kind === "switch")) return;
  if (inside.expressions.some((node) => (node.kind === "assign" || node.kind === "update") && isCounter(node.target))) {
    return;
  }
  const last = test.op.startsWith("le") ? bound : bound - 1;
  for (const node of inside.expressions) {
    const subscript = node.kind === "dereference" ? subscriptOf(node) : undefined;
    if (!subscript || last < subscript.length || isConditional(node, inside.parents)) continue;
    const { bytes, stride } = subscript;
    if (!isCounter(stride > 1 && bytes.kind === "binary" ? bytes.left : bytes)) continue;
    if (last === subscript.length && subject.parents.get(node)?.kind === "address" && node.type.kind !== "array") {
      continue;
    }
    const advice = last === subscript.length && last === bound ? "; write '<' for '<='" : "";
    const reason = `this loop takes '${test.left.at.text}' up to ${last}, outside ${rangeOf(subscript)}${advice}`;
    return subject.warn(reason, test.at, "array-bounds");
  }
}

function isConditional(node: SyntaxNode, parents: ReadonlyMap<SyntaxNode, SyntaxNode>): boolean {
  for (let parent = parents.get(node); parent; node = parent, parent = parents.get(node)) {
    if (parent.kind === "if" && parent.arms[0].test !== node) return true;
    if (parent.kind === "logical" ? parent.left !== node : parent.kind === "conditional" && parent.test !== node) {
      return true;
    }
  }
  return false;
}

function libraryCall(subject: Subject, call: ExpressionOf<"call">): void {
  const name = libraryFunction(call) ?? "";
  const { args, at } = call;
  if (args.length === 0) return;
  if (name === "free" || name === "realloc") {
    const whole = partPointedAt(args[0])?.whole.at;
    const what = whole?.kind === "string" ? "a string literal" : `'${whole?.text}'`;
    const reason = `${what} did not come from malloc, so it cannot be given to '${name}'`;
    if (whole) subject.warn(reason, at, "free-nonheap-object");
  }
  const [buffer, size] = FILLERS.get(name)?.map((index) => args.at(index)) ?? [args[0]];
  if (buffer && size) sizeOfPointer(subject, buffer, size);
  const room = buffer && roomAt(buffer);
  const needed = size ? integerIn(size) : lengthWritten(name, args);
  if (room && needed !== undefined && needed > room.bytes) {
    const amount = size ? `is told it has ${needed} bytes` : `writes at least ${needed} bytes, with the final zero`;
    const advice = size ? "use sizeof" : "make it larger";
    subject.warn(
      `'${name}' ${amount}, but '${room.name}' has room for ${room.bytes}; ${advice}`,
      at,
      "stringop-overflow",
    );
  }
}

function lengthWritten(name: string, args: readonly Expression[]): number | undefined {
  const text = name === "strcpy" || name === "strcat" || name === "sprintf" ? textOf(args.at(1)) : undefined;
  if (text === undefined) return undefined;
  return (name === "sprintf" ? text.replace(/%[^a-zA-Z%]*[hlLjzt]*./g, "") : text).length + 1;
}

/** `memset(p, 0, sizeof p)` */
function sizeOfPointer(subject: Subject, buffer: Expression, size: Expression): void {
  const pointer = withoutCasts(buffer);
  if (pointer.kind !== "variable" || pointer.type.kind !== "pointer" || pointer.type.target.kind === "pointer") return;
  if (size.at.text !== "sizeof" || measuredName(subject, subject.spelling.indexOf(size.at)) !== pointer.at.text) return;
  const reason = `this is the size of the pointer '${pointer.at.text}', not of what it points to; give that size`;
  subject.warn(reason, size.at, "sizeof-pointer-memaccess");
}

/** The `x` of `sizeof x` or `sizeof (x)`. */
function measuredName({ spelling: { tokens } }: Subject, sizeof: number): string | undefined {
  const [first, second, third] = tokens.slice(sizeof + 1, sizeof + 4).map(({ text }) => text);
  if (first === "(") return third === ")" ? second : undefined;
  return ["[", "(", ".", "->"].includes(second) ? undefined : first;
}

function sizesOfParameters(subject: Subject): void {
  const { definition, spelling, warn } = subject;
  const arrays = new Set(
    definition.parameters.flatMap(({ name }) => name && spelling.beside(name, 1) === "[" ? name.text : []),
  );
  for (const { name } of definition.locals.slice(definition.parameters.length)) {
    if (name) arrays.delete(name.text);
  }
  if (arrays.size === 0) return;
  for (let index = spelling.indexOf(definition.name); index < spelling.indexOf(definition.end); index++) {
    const name = spelling.tokens[index].text === "sizeof" ? measuredName(subject, index) : undefined;
    if (name === undefined || !arrays.has(name)) continue;
    const reason = `the parameter '${name}' is really a pointer, so this is a pointer's size; pass the length too`;
    warn(reason, spelling.tokens[index], "sizeof-array-argument");
  }
}
