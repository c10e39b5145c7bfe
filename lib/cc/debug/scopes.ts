// The tree of a function's blocks and inlined calls. An instruction belongs to the blocks that its token lies in.

import { countLeading } from "../../support/search.ts";
import type { Instance, Position } from "../ir/history.ts";
import type { Token } from "../source/token.ts";
import type { FunctionDefinition, Local, Scope } from "../syntax/tree.ts";
import { type BlockInfo, LIBRARY_ROOT } from "./model.ts";

export interface ScopeNode {
  readonly info: BlockInfo;
  readonly outer?: ScopeNode;
  readonly scope?: Scope;
}

/** The nodes of one instance: its body, and its scopes in the order that they start. */
interface Nodes {
  readonly body: ScopeNode;
  readonly inOrder: readonly ScopeNode[];
  readonly byScope: ReadonlyMap<Scope | undefined, ScopeNode>;
}

export class ScopeTree {
  readonly instances = new Map<Instance, Nodes>();

  constructor(readonly describeCall: (instance: Instance) => BlockInfo["inlined"]) {}

  nodeAt({ at, instance }: Position): ScopeNode {
    const { body, inOrder } = this.nodesOf(instance);
    return innermost(inOrder[countLeading(inOrder, ({ scope }) => scope!.start.offset <= at.offset) - 1] ?? body, at);
  }

  nodesOf(instance: Instance): Nodes {
    const known = this.instances.get(instance);
    if (known) return known;
    const { name, statics } = instance.global.definition!;
    const locals = localsToShow(instance.global.definition!);
    const body = instance.site ? add(this.nodeAt(instance.site), undefined, this.describeCall(instance)) : add();
    // A scope that an `#include` brought in has no offsets to compare, so its variables count as the body's.
    const scopes = [...new Set([...locals, ...statics].flatMap(({ scope }) => scope ?? []))]
      .filter(({ start, end }) => start.file === name.file && end?.file === name.file)
      .sort((a, b) => a.start.offset - b.start.offset || b.end!.offset - a.end!.offset);
    let last = body;
    const inOrder = scopes.map((scope) => last = add(innermost(last, scope.start), scope));
    const nodes = { body, inOrder, byScope: new Map(inOrder.map((node) => [node.scope, node])) };
    this.instances.set(instance, nodes);
    return nodes;
  }
}

/** Of the C library's functions only the parameters are described, so that a program with -g still fits a small disk. */
export function localsToShow({ name, parameters, locals }: FunctionDefinition): readonly Local[] {
  return name.file.name.startsWith(LIBRARY_ROOT) ? parameters : [...new Set([...parameters, ...locals])];
}

function add(outer?: ScopeNode, scope?: Scope, inlined?: BlockInfo["inlined"]): ScopeNode {
  const info = { spans: [], variables: [], blocks: [], inlined };
  outer?.info.blocks.push(info);
  return { info, outer, scope };
}

/** The node, or the nearest around it, that does not end before the token. */
function innermost(start: ScopeNode, at: Token): ScopeNode {
  let node = start;
  while (node.scope && (node.scope.start.file !== at.file || node.scope.end!.offset < at.offset)) node = node.outer!;
  return node;
}

/** Adds some code to a node, and to those around it. Code comes in order. */
export function cover(innermost: ScopeNode, start: number, end: number): void {
  for (let node: ScopeNode | undefined = innermost; node; node = node.outer) {
    const last = node.info.spans.at(-1);
    if (last?.[1] === start) last[1] = end;
    else node.info.spans.push([start, end]);
  }
}
