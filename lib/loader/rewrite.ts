// Adds calls of the monitor to JavaScript. Text is only inserted, and never a line break, so every line keeps its number.
//
//   statement            M.at(site); statement
//   the same in a task   M.at(site); if (M.onPoint) yield* M.onPoint(site); statement
//   a call               M.used(site, call) where a task is surely a mistake, and M.kept(site, call) where it may be,
//                        and M.weighed(site, call) where it is plainly kept to be run later
import { CodeError } from "./code_error.ts";
import type { AnyNode } from "./packages.ts";

/** The name by which rewritten code knows its monitor. */
export const MONITOR = "$nachos";

/** What kind of function a node is in. An iterator is a generator that yields values, and so is no task. */
type Within = "none" | "function" | "task" | "iterator";
type Fate = "used" | "kept" | "run";

const ITERATOR_METHODS = /^(next|return|throw|map|filter|take|drop|flatMap|reduce|toArray|forEach|some|every|find)$/;

/** `siteOf` numbers a line. */
export function rewrite(file: string, code: string, program: AnyNode, siteOf: (line: number) => number): string {
  const insertions: [offset: number, text: string][] = [];
  const nodes = [...descendants(program)];
  const iterated = new Set(nodes.map(nameIteratedBy).filter((name) => name !== undefined));
  const runLater = new Set(nodes.flatMap(namesRunLaterBy));
  const site = (node: AnyNode): number => siteOf(node.loc!.start.line);

  function visit(node: AnyNode, parent: AnyNode, within: Within): void {
    const refusal = refusalOf(node);
    if (refusal !== undefined) throw new CodeError("syntax", refusal, { file, line: node.loc!.start.line });
    const [before, after] = wrappingOf(node, parent, within);
    if (before) insertions.push([node.start, before]);
    const inner = !isFunction(node) ? within : kindOf(node, parent, iterated);
    for (const child of childrenOf(node)) visit(child, node, node.type === "ClassBody" ? "none" : inner);
    if (after) insertions.push([node.end, after]);
  }

  function wrappingOf(node: AnyNode, parent: AnyNode, within: Within): [before: string, after: string] {
    const count = (): string => `${MONITOR}.at(${site(node)})`;
    const point = (): string =>
      within === "task" ? `if(${MONITOR}.onPoint)yield*${MONITOR}.onPoint(${site(node)});` : "";
    if (isBranchOf(node, parent)) {
      const hasStatements = node.type === "BlockStatement" && node.body.some(isCounted);
      return hasStatements ? ["", ""] : [`{${count()};${point()}`, "}"];
    }
    if (isListedIn(node, parent)) return [isCounted(node) ? `${count()};${point()}` : "", ""];
    if (parent.type === "SpreadElement") return [` ${MONITOR}.weighed(${site(node)},`, ")"];
    const fate = isCall(node, parent) ? fateOf(node, parent, within) : "run";
    const isOnPurpose = fate === "kept" && (within === "none" || runLater.has(keeperOf(node, parent) ?? ""));
    const method = isOnPurpose ? "weighed" : fate;
    const [before, after] = fate === "run" ? ["", ""] : [` ${MONITOR}.${method}(${site(node)},`, ")"];
    const isArrowBody = parent.type === "ArrowFunctionExpression" && parent.expression && parent.body === node;
    return isArrowBody ? [`(${count()},${before}`, `${after})`] : [before, after];
  }

  for (const statement of childrenOf(program)) visit(statement, program, "none");
  let done = 0;
  const pieces = insertions.sort(([a], [b]) => a - b).map(([offset, text]) => code.slice(done, done = offset) + text);
  return pieces.join("") + code.slice(done);
}

function refusalOf(node: AnyNode): string | undefined {
  if (isFunction(node) && node.async) return "kernel code has no async and await: it waits in a function*, with yield*";
  if (node.type === "ImportExpression") return "import() is not available; use an import statement";
  if (node.type === "Identifier" && node.name === MONITOR) return `the name ${MONITOR} is reserved`;
}

function childrenOf(node: AnyNode): AnyNode[] {
  return Object.values(node).flat().filter((value) => typeof value?.type === "string");
}

function* descendants(root: AnyNode, enters: (node: AnyNode) => boolean = () => true): Generator<AnyNode> {
  for (const waiting = childrenOf(root); waiting.length > 0;) {
    const node = waiting.pop()!;
    yield node;
    if (enters(node)) { for (const child of childrenOf(node)) waiting.push(child); }
  }
}

type FunctionNode = Extract<AnyNode, { generator: boolean }>;

function isFunction(node: AnyNode): node is FunctionNode {
  return "generator" in node;
}

function kindOf(node: FunctionNode, parent: AnyNode, iterated: ReadonlySet<string | undefined>): Within {
  if (!node.generator) return "function";
  if (iterated.has(nameOf(node.id ?? ("key" in parent ? parent.key : undefined)))) return "iterator";
  const own = [...descendants(node, (inner) => !isFunction(inner))];
  return own.some((inner) => inner.type === "YieldExpression" && !inner.delegate && inner.argument)
    ? "iterator"
    : "task";
}

/** The function whose result this node loops over or spreads. */
function nameIteratedBy(node: AnyNode): string | undefined {
  const list = node.type === "ForOfStatement" ? node.right : node.type === "SpreadElement" ? node.argument : undefined;
  return list?.type === "CallExpression" ? nameOf(list.callee) : undefined;
}

/** A name that stands after `yield*`, or that of a function which runs its parameter. */
function namesRunLaterBy(node: AnyNode): string[] {
  const nameRunBy = (inner: AnyNode): string | undefined =>
    inner.type === "YieldExpression" && inner.delegate ? nameOf(inner.argument!) : undefined;
  const [name, value] = "key" in node ? [nameOf(node.key), node.value] : [nameOf("id" in node ? node.id : null), node];
  const parameters = value && isFunction(value) && value.generator ? value.params.map(nameOf) : [];
  const runsParameter = parameters.length > 0 &&
    [...descendants(value!)].some((inner) => parameters.includes(nameRunBy(inner) ?? ""));
  const found = runsParameter ? name : nameRunBy(node);
  return found === undefined ? [] : [found];
}

/** The name of the variable, the field or the function that is given a call's result. */
function keeperOf(call: AnyNode, parent: AnyNode): string | undefined {
  if (parent.type === "VariableDeclarator") return nameOf(parent.id);
  if (parent.type === "AssignmentExpression") return nameOf(parent.left);
  return parent.type === "CallExpression" && parent.callee !== call ? nameOf(parent.callee) : undefined;
}

function nameOf(node: AnyNode | null | undefined): string | undefined {
  if (node?.type === "MemberExpression") return nameOf(node.property);
  return node?.type === "Identifier" || node?.type === "PrivateIdentifier" ? node.name : undefined;
}

function isBranchOf(node: AnyNode, parent: AnyNode): boolean {
  if (parent.type === "IfStatement") return node !== parent.test;
  return /^(For|While|DoWhile)/.test(parent.type) && "body" in parent && parent.body === node;
}

function isListedIn(node: AnyNode, parent: AnyNode): boolean {
  if (parent.type === "SwitchCase") return node !== parent.test;
  return parent.type === "Program" || parent.type === "BlockStatement" || parent.type === "StaticBlock";
}

function isCounted({ type }: AnyNode): boolean {
  return type !== "FunctionDeclaration" && type !== "EmptyStatement";
}

/**
 * `new` and a spread count too, for what they allocate. An optional chain is taken whole, since wrapping a link would
 * end its short cut.
 */
function isCall(node: AnyNode, parent: AnyNode): boolean {
  if (node.type === "NewExpression") return true;
  if (node.type === "ArrayExpression") return node.elements.some((element) => element?.type === "SpreadElement");
  if (node.type === "ChainExpression") return node.expression.type === "CallExpression";
  if (node.type !== "CallExpression" || node.callee.type === "Super" || parent.type === "ChainExpression") return false;
  for (let link: AnyNode = node; "optional" in link; link = "callee" in link ? link.callee : link.object) {
    if (link.optional) return false;
  }
  return true;
}

/** What becomes of a call's result, should it be a task. */
function fateOf(call: AnyNode, parent: AnyNode, within: Within): Fate {
  switch (parent.type) {
    case "YieldExpression":
      return parent.delegate ? "run" : "used";
    case "ReturnStatement":
      return within === "function" ? "run" : "used";
    case "ForOfStatement":
      return "run";
    case "MemberExpression":
      return parent.object === call && ITERATOR_METHODS.test(nameOf(parent) ?? "next") ? "run" : "used";
    case "ConditionalExpression":
      return parent.test === call ? "used" : "kept";
    case "VariableDeclarator":
      return parent.id.type === "ObjectPattern" ? "used" : "kept";
    case "AssignmentExpression":
      return ["=", "??=", "||=", "&&="].includes(parent.operator) ? "kept" : "used";
    case "ExpressionStatement":
    case "IfStatement":
    case "WhileStatement":
    case "DoWhileStatement":
    case "ForStatement":
    case "SwitchStatement":
    case "UnaryExpression":
    case "BinaryExpression":
    case "TemplateLiteral":
      return "used";
    default:
      return "kept";
  }
}
