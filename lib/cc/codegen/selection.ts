// Chooses instructions for the graph's values, with as many registers as it likes. Phis become copies.
//
// A call is never turned into a jump. Runaway recursion has to overflow the stack, and a backtrace wants every caller.

import { type Block, type Graph, isFixed, STACK_ALIGNMENT, type Value } from "../ir/ir.ts";
import { isComparison, isDivision } from "../syntax/operators.ts";
import { isPartOfBranch, selectBranch, selectComparison } from "./comparisons.ts";
import { Emitter } from "./emitter.ts";
import { outgoingSize } from "./frame.ts";
import {
  A0,
  fitsSigned,
  fitsUnsigned,
  growStack,
  Instruction,
  type JumpTable,
  move,
  newNote,
  type Opcode,
  type Routine,
  SP,
  V0,
  V1,
  ZERO,
} from "./mips.ts";

/** How much more often a loop's body is thought to run than the code around it, and for how many levels. */
const LOOP_WEIGHT = 8;
const MAX_WEIGHED_DEPTH = 6;

/** The blocks are in reverse postorder, and are emptied. */
export function select(graph: Graph, blocks: readonly Block[]): Routine {
  const e = new Emitter(graph);
  const tables: JumpTable[] = [];
  for (const source of blocks) {
    const block = e.begin(source);
    block.weight = LOOP_WEIGHT ** Math.min(source.loop?.depth ?? 0, MAX_WEIGHED_DEPTH);
    for (const phi of source.phis) e.add(move(e.home(phi), e.doorstep(phi)));
    e.stamp(undefined);
    for (const value of graph.isOptimized ? withLateSteps(source.body) : source.body) {
      selectValue(e, value);
      e.stamp(value.origin);
    }
    block.exit = selectExit(e, source, tables);
    // A block that is only an edge is still part of the branch before it.
    const branch = source.predecessors[0]?.exit.origin;
    const origin = source.exit.origin ?? (branch && { ...branch, isStatement: false });
    e.stamp(origin);
    block.exit.note = origin && newNote(origin);
    // For the sake of memory: the values are done with, and a copy of an array has no spare room.
    source.body.length = 0;
    block.code = block.code.slice();
    block.successors = source.successors.map(({ order }) => e.blocks[order]);
  }
  const { global, incoming, outgoing } = graph;
  const laidOut = graph.blocks.map(({ order }) => e.blocks[order]);
  return { global, blocks: laidOut, tables, incoming, outgoing, base: e.base, slots: new Set() };
}

function isDirect({ args: [callee] }: Value): boolean {
  return callee.op === "address" && callee.anchor!.kind === "global" && callee.number === 0;
}

/** Puts off each `x + constant` until it is needed. In `*p++` the old `p` is then dead, and one register holds both. */
function withLateSteps(body: readonly Value[]): readonly Value[] {
  if (body.length < 2) return body;
  const ordered: Value[] = [];
  const waiting = new Set<Value>();
  for (const value of body) {
    for (const argument of value.args) if (waiting.delete(argument)) ordered.push(argument);
    if (value.op === "add" && isFixed(value.args[1])) waiting.add(value);
    else ordered.push(value);
  }
  for (const value of waiting) ordered.push(value);
  return ordered;
}

const LOADS: Readonly<Record<number, readonly [Opcode, Opcode]>> = {
  1: ["lbu", "lb"],
  2: ["lhu", "lh"],
  4: ["lw", "lw"],
};
const STORES: Readonly<Record<number, Opcode>> = { 1: "sb", 2: "sh", 4: "sw" };

/** For each operator: its instruction on two registers, that on a constant, and which constants fit. */
const ARITHMETIC: Readonly<Record<string, readonly [Opcode, Opcode?, ((number: number) => boolean)?]>> = {
  add: ["addu", "addiu", fitsSigned],
  sub: ["subu"],
  mul: ["mul"],
  mulh: ["mulh"],
  mulhu: ["mulhu"],
  and: ["and", "andi", fitsUnsigned],
  or: ["or", "ori", fitsUnsigned],
  xor: ["xor", "xori", fitsUnsigned],
  shl: ["sllv", "sll", fitsUnsigned],
  shr: ["srav", "sra", fitsUnsigned],
};

function selectValue(e: Emitter, value: Value): void {
  const { op, args, size } = value;
  const result = e.home(value);
  if (op === "parameter") {
    e.add(move(result, A0 + value.number));
  } else if (op === "load") {
    e.add(anchored(e, LOADS[size][Number(value.signed)], result, args[0], value)).volatile = value.volatile;
  } else if (op === "store") {
    const stored = e.use(args[1]);
    const store = e.add(anchored(e, STORES[size], ZERO, args[0], value));
    store.right = stored;
    store.volatile = value.volatile;
  } else if (op === "call") {
    e.add(selectCall(e, value));
    if (value.uses > 0) e.add(move(result, V0));
  } else if (op === "nop") {
    e.add(new Instruction("sll"));
  } else if (op === "second result") {
    e.add(move(result, V1));
  } else if (op === "allocate") {
    const padded = e.compute("addiu", e.use(args[0]), ZERO, STACK_ALIGNMENT - 1);
    const size = e.compute("and", padded, e.compute("li", ZERO, ZERO, -STACK_ALIGNMENT));
    for (const instruction of growStack(size)) e.add(instruction);
    e.compute("addiu", SP, ZERO, outgoingSize(e.graph.outgoing), result);
  } else if (op === "save stack") {
    e.add(move(result, SP));
  } else if (op === "restore stack") {
    if (e.base !== SP) e.add(move(SP, e.use(args[0])));
  } else if (op === "extend") {
    e.compute("sra", e.compute("sll", e.use(args[0]), ZERO, 32 - 8 * size), ZERO, 32 - 8 * size, result);
  } else if (isComparison(op)) {
    if (!isPartOfBranch(value)) e.add(move(result, selectComparison(e, op, args[0], args[1])));
  } else if (isDivision(op)) {
    // The number is the divisor if it is known, and zero asks for a check.
    e.compute(op, e.use(args[0]), e.use(args[1]), args[1].op === "constant" ? args[1].number : 0, result);
  } else {
    selectArithmetic(e, value);
  }
}

function selectArithmetic(e: Emitter, value: Value): void {
  const { op, args } = value;
  const left = args[0], right = args[1], result = e.home(value), forms = ARITHMETIC[op];
  if (right.op === "constant" && forms[2]?.(right.number)) {
    e.compute(forms[1]!, e.use(left), ZERO, right.number, result);
  } else if (op === "xor" && right.op === "constant" && right.number === -1) {
    e.compute("nor", e.use(left), ZERO, 0, result);
  } else if (op === "add" && right.anchor?.kind === "global" && right.op === "address") {
    e.add(anchored(e, "addiu", result, left, right));
  } else e.compute(forms[0], e.use(left), e.use(right), 0, result);
}

/** An instruction that works on the address `base + anchor + number`. */
function anchored(e: Emitter, op: Opcode, result: number, base: Value, { anchor, number }: Value): Instruction {
  let register = e.use(base);
  if (anchor?.kind === "slot") {
    register = register === ZERO ? e.baseOf(anchor) : e.compute("addu", register, e.baseOf(anchor));
  }
  return new Instruction(op, result, register, ZERO, number).anchoredAt(anchor);
}

/** Puts the arguments in their registers, and gives the instruction that calls. */
function selectCall(e: Emitter, call: Value): Instruction {
  const [callee, ...args] = call.args;
  const instruction = isDirect(call)
    ? new Instruction("jal").anchoredAt(callee.anchor)
    : new Instruction("jalr", ZERO, e.use(callee));
  // Constants go last, when the values that were in their registers have been moved.
  args.forEach((argument, index) => isFixed(argument) || e.copy(A0 + index, argument));
  args.forEach((argument, index) => isFixed(argument) && e.copy(A0 + index, argument));
  instruction.passes = (1 << args.length) - 1 << A0;
  return instruction;
}

function selectExit(e: Emitter, source: Block, tables: JumpTable[]): Instruction {
  const { op, args } = source.exit;
  if (op === "branch") return selectBranch(e, args[0]);
  if (op === "jump") {
    const [target] = source.successors;
    const index = target.phis.length && e.predecessorIndexes.of(source, target);
    for (const phi of target.phis) if (!isFixed(phi.args[index])) e.copy(e.doorstep(phi), phi.args[index]);
    for (const phi of target.phis) if (isFixed(phi.args[index])) e.copy(e.doorstep(phi), phi.args[index]);
    return new Instruction("goto");
  }
  if (op === "table") {
    const targets = source.entries.map((entry) => e.blocks[source.successors[entry].order]);
    const table: JumpTable = { kind: "table", targets };
    tables.push(table);
    const offset = e.compute("sll", e.use(args[0]), ZERO, 2);
    return new Instruction(
      "table",
      ZERO,
      e.add(new Instruction("lw", e.registerCount++, offset).anchoredAt(table)).result,
    );
  }
  const exit = new Instruction(op === "return" ? "return" : "unreachable");
  args.forEach((word, index) => e.copy(V0 + index, word));
  exit.passes = (1 << args.length) - 1 << V0;
  return exit;
}
