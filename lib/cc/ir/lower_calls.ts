// Both sides of a call, by the o32 convention, and calls that are replaced by the function's body.
//
// The arguments are laid out like a struct at the bottom of the caller's frame, each in whole words, and aligned to
// 8 if its type is. The first four words travel in registers, but their room is there all the same. A function that
// returns a struct takes the address for it as a hidden first argument.

import { roundUp } from "../alignment.ts";
import { calledFunction, type ExpressionOf, type Global } from "../syntax/tree.ts";
import {
  alignOf,
  argumentAlignment,
  type FunctionType,
  isPair,
  isScalar,
  isWord,
  sizeOf,
  unqualified,
  WORD,
} from "../syntax/types.ts";
import type { History } from "./history.ts";
import { Block, Graph, REGISTER_ARGUMENTS } from "./ir.ts";
import { lowerCondition, lowerValue, lowerWord } from "./lower_expressions.ts";
import { lowerStatements } from "./lower_statements.ts";
import { type Activation, Lowering, needsMemory } from "./lowering.ts";
import { copy, load, store, temporary, write } from "./memory.ts";
import { convert, emitCall, truthOf, zero } from "./operations.ts";
import { type Datum, lowWord, Pair, wordsOf } from "./pairs.ts";

type Call = ExpressionOf<"call">;

const REGISTER_BYTES = REGISTER_ARGUMENTS * WORD;

export function lowerFunction(global: Global, isOptimized = true, history?: History): Graph {
  const { parameters, body, passed, end } = global.definition!;
  const { returns, variadic } = global.type as FunctionType;
  const graph = new Graph(global, isOptimized, history);
  const l = new Lowering(graph);
  l.enter(global, (result) => {
    if (result && returns.kind === "record") result = write(l, { type: returns, address: registers[0] }, result);
    // A `main` that says nothing, even a `void` one, succeeds.
    if (global.label === "main") result ??= l.constant(0);
    l.end("return", result ? wordsOf(result) : []);
  });
  const registers = Array.from({ length: REGISTER_ARGUMENTS }, (_, number) => {
    const register = l.emit("parameter", []);
    register.number = number;
    return register;
  });
  const spill = (from: number, to: number) => {
    for (let offset = from; offset < Math.min(to, REGISTER_BYTES); offset += WORD) {
      store(l, graph.address(graph.incoming, offset), registers[offset / WORD]);
    }
  };

  let offset = returns.kind === "record" ? WORD : 0;
  parameters.forEach((parameter, index) => {
    const { type } = parameter;
    const arrives = passed[index];
    const start = roundUp(offset, argumentAlignment(arrives));
    const address = graph.address(graph.incoming, start);
    offset = start + roundUp(sizeOf(arrives), WORD);
    const canStay = (isWord(type) || sizeOf(type) === sizeOf(arrives)) && alignOf(type) <= argumentAlignment(arrives);
    if (!isScalar(type) || (l.keepsInMemory(parameter) && canStay)) {
      spill(start, offset);
      if (canStay) l.activation.places.set(parameter, { type, address });
      else copy(l, l.placeOf(parameter).address!, address, sizeOf(type), WORD);
      return;
    }
    const wordAt = (place: number) => registers[place / WORD] ?? load(l, graph.address(graph.incoming, place));
    const datum = isPair(arrives) ? new Pair(wordAt(start), wordAt(start + WORD)) : wordAt(start);
    write(l, l.placeOf(parameter), convert(l, datum, arrives, type));
  });
  l.variadicOffset = offset;
  if (variadic) spill(offset, REGISTER_BYTES);

  lowerStatements(l, body);
  l.moveTo(end);
  l.activation.leave();
  l.finish();
  return graph;
}

export function lowerCall(l: Lowering, call: Call): Datum {
  const inlined = inlinable(l, call);
  if (inlined) return inlineValue(l, call, inlined);
  const { outgoing } = l.graph;
  const callee = lowerWord(l, call.callee);
  // An argument may make calls of its own, so all are computed before the first is stored.
  const values = call.args.map((argument) => lowerValue(l, argument));
  const result = call.type.kind === "record" ? temporary(l, call.type) : undefined;
  const registers = result ? [result] : [];
  let offset = registers.length * WORD;
  call.args.forEach(({ type }, index) => {
    offset = roundUp(offset, argumentAlignment(type));
    // A register that alignment skips may hold anything.
    if (registers.length * WORD < offset && offset < REGISTER_BYTES) registers.push(l.constant(0));
    const target = l.graph.address(outgoing, offset);
    const size = roundUp(sizeOf(type), WORD);
    if (isScalar(type)) {
      wordsOf(values[index]).forEach((word, number) => {
        if (offset < REGISTER_BYTES) registers.push(word);
        else store(l, l.graph.address(outgoing, offset + number * WORD), word);
      });
    } else {
      const source = lowWord(values[index]);
      const align = alignOf(unqualified(type));
      const isDirect = align >= WORD && offset + size <= REGISTER_BYTES;
      if (!isDirect) copy(l, target, source, sizeOf(type), align);
      for (let word = 0; word < size && offset + word < REGISTER_BYTES; word += WORD) {
        registers.push(load(l, l.immediate("add", isDirect ? source : target, word)));
      }
    }
    offset += size;
  });
  outgoing.size = Math.max(outgoing.size, offset);
  const returned = emitCall(l, callee, registers, call.type);
  if (calledFunction(call)?.noReturn) l.end("unreachable", []);
  return result ?? returned;
}

/** In tokens: a body this short is about as small as a call to it. */
const TINY_BODY = 20;
/** In tokens: inlining stops here, since one huge function is slow to compile and has too few registers. */
const MAX_INLINED_LENGTH = 2000;
const MAX_INLINING_DEPTH = 100;

/** The called function, if it is tiny or has no other use, and adds nothing to the frame. */
function inlinable(l: Lowering, call: Call): Global | undefined {
  const global = calledFunction(call);
  if (
    !l.graph.isOptimized || !global?.definition || call.type.kind === "record" || (global.type as FunctionType).variadic
  ) return undefined;
  if (global.noInline || global.weak) return undefined;
  const { parameters, locals, length, makesCalls } = global.definition;
  const pays = (global.mentions === 1 && !global.exported) || (length <= TINY_BODY && !makesCalls);
  if (!pays || l.inlinedLength + length > MAX_INLINED_LENGTH || l.depth > MAX_INLINING_DEPTH) return undefined;
  // A call made without a prototype may disagree with the definition.
  const agrees = parameters.length === call.args.length && call.args.every(({ type }) => isScalar(type)) &&
    isPair(call.type) === isPair((global.type as FunctionType).returns);
  return agrees && !locals.some(needsMemory) ? global : undefined;
}

function enter(l: Lowering, call: Call, global: Global, leave: Activation["leave"]): void {
  const { parameters, length } = global.definition!;
  const values = call.args.map((argument) => lowerValue(l, argument));
  l.inlinedLength += length;
  l.enter(global, leave);
  parameters.forEach((parameter, index) => {
    write(l, l.placeOf(parameter), convert(l, values[index], call.args[index].type, parameter.type));
  });
}

function inlineValue(l: Lowering, call: Call, global: Global): Datum {
  const result = {};
  const done = new Block();
  enter(l, call, global, (value) => {
    l.set(result, value ?? zero(l, call.type));
    l.jump(done);
  });
  lowerStatements(l, global.definition!.body);
  l.activation.leave();
  l.place(done);
  l.resumeCaller(call.at);
  return l.get(result, call.type);
}

/** Inlines a call that is a condition, so that each `return` goes straight to `yes` or `no`. Says whether it did. */
export function inlineCondition(l: Lowering, call: Call, yes: Block, no: Block): boolean {
  const global = inlinable(l, call);
  if (!global) return false;
  enter(l, call, global, (value) => l.branch(value ? truthOf(l, value, call.type) : l.constant(0), yes, no));
  const { body } = global.definition!;
  const last = body.at(-1);
  const test = last?.kind === "return" ? last.value : undefined;
  lowerStatements(l, test ? body.slice(0, -1) : body);
  if (test) lowerCondition(l, test, yes, no);
  else l.activation.leave();
  l.resumeCaller(call.at);
  return true;
}
