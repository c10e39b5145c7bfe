// Both sides of a call, by the o32 convention, and calls that are replaced by the function's body.
//
// The arguments are laid out like a struct at the bottom of the caller's frame, each in whole words. The first four
// words travel in registers, but their room is there all the same. A function that returns a struct takes the address
// for it as a hidden first argument.

import { calledFunction, type ExpressionOf, type Global } from "../syntax/tree.ts";
import { alignOf, type FunctionType, INT, isScalar, roundUp, sizeOf, WORD } from "../syntax/types.ts";
import { Block, Graph, REGISTER_ARGUMENTS, type Value } from "./ir.ts";
import { convert, lowerCondition, lowerValue } from "./lower_expressions.ts";
import { lowerStatements } from "./lower_statements.ts";
import { Activation, Lowering, needsMemory } from "./lowering.ts";
import { copy, load, store, write } from "./memory.ts";

type Call = ExpressionOf<"call">;

const REGISTER_BYTES = REGISTER_ARGUMENTS * WORD;

export function lowerFunction(global: Global): Graph {
  const { parameters, body, oldStyle } = global.definition!;
  const { returns, variadic } = global.type as FunctionType;
  const graph = new Graph(global);
  const l = new Lowering(graph);
  const registers = Array.from({ length: REGISTER_ARGUMENTS }, (_, number) => {
    const register = l.emit("parameter", []);
    register.number = number;
    return register;
  });
  const spill = (start: number, end: number) => {
    for (let offset = start; offset < Math.min(end, REGISTER_BYTES); offset += WORD) {
      store(l, graph.address(graph.incoming, offset), registers[offset / WORD]);
    }
  };
  l.activation = new Activation((result) => {
    if (result && returns.kind === "record") result = write(l, { type: returns, address: registers[0] }, result);
    // A `main` that says nothing, even a `void` one, succeeds.
    if (global.label === "main") result ??= l.constant(0);
    l.end("return", result ? [result] : []);
  });

  let offset = returns.kind === "record" ? WORD : 0;
  for (const parameter of parameters) {
    const { type } = parameter;
    const address = graph.address(graph.incoming, offset);
    const end = offset + roundUp(sizeOf(type), WORD);
    if (needsMemory(parameter)) {
      spill(offset, end);
      l.activation.places.set(parameter, { type, address });
    } else {
      const word = registers[offset / WORD] ?? load(l, address);
      write(l, l.placeOf(parameter), oldStyle ? convert(l, word, INT, type) : word);
    }
    offset = end;
  }
  l.variadicOffset = offset;
  if (variadic) spill(offset, REGISTER_BYTES);

  lowerStatements(l, body);
  l.activation.leave();
  l.finish();
  return graph;
}

export function lowerCall(l: Lowering, call: Call): Value {
  const inlined = inlinable(l, call);
  if (inlined) return inlineValue(l, call, inlined);
  const { outgoing } = l.graph;
  const callee = lowerValue(l, call.callee);
  // An argument may make calls of its own, so all are computed before the first is stored.
  const values = call.args.map((argument) => lowerValue(l, argument));
  const result = call.type.kind === "record" ? l.temporary(call.type) : undefined;
  const registers = result ? [result] : [];
  let offset = registers.length * WORD;
  call.args.forEach(({ type }, index) => {
    const value = values[index];
    const target = l.graph.address(outgoing, offset);
    const size = roundUp(sizeOf(type), WORD);
    if (isScalar(type)) {
      if (offset < REGISTER_BYTES) registers.push(value);
      else store(l, target, value);
    } else {
      const isDirect = alignOf(type) === WORD && offset + size <= REGISTER_BYTES;
      if (!isDirect) copy(l, target, value, sizeOf(type), alignOf(type));
      for (let word = 0; word < size && registers.length < REGISTER_ARGUMENTS; word += WORD) {
        registers.push(load(l, l.immediate("add", isDirect ? value : target, word)));
      }
    }
    offset += size;
  });
  outgoing.size = Math.max(outgoing.size, offset);
  const returned = l.emit("call", [callee, ...registers]);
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
  if (!global?.definition || call.type.kind === "record" || (global.type as FunctionType).variadic) return undefined;
  const { parameters, locals, length, makesCalls } = global.definition;
  const pays = (global.mentions === 1 && !global.exported) || (length <= TINY_BODY && !makesCalls);
  if (!pays || l.inlinedLength + length > MAX_INLINED_LENGTH || l.depth > MAX_INLINING_DEPTH) return undefined;
  return parameters.length === call.args.length && !locals.some(needsMemory) ? global : undefined;
}

function enter(l: Lowering, call: Call, global: Global, leave: Activation["leave"]): void {
  const { parameters, length } = global.definition!;
  const values = call.args.map((argument) => lowerValue(l, argument));
  l.inlinedLength += length;
  l.activation = new Activation(leave, l.activation);
  parameters.forEach((parameter, index) => {
    write(l, l.placeOf(parameter), convert(l, values[index], call.args[index].type, parameter.type));
  });
}

function inlineValue(l: Lowering, call: Call, global: Global): Value {
  const result = {};
  const done = new Block();
  enter(l, call, global, (value) => {
    l.write(result, value ?? l.constant(0));
    l.jump(done);
  });
  lowerStatements(l, global.definition!.body);
  l.activation.leave();
  l.activation = l.activation.caller!;
  l.place(done);
  return l.read(result);
}

/** Inlines a call that is a condition, so that each `return` goes straight to `yes` or `no`. Says whether it did. */
export function inlineCondition(l: Lowering, call: Call, yes: Block, no: Block): boolean {
  const global = inlinable(l, call);
  if (!global) return false;
  enter(l, call, global, (value) => l.branch(value ?? l.constant(0), yes, no));
  const { body } = global.definition!;
  const last = body.at(-1);
  const test = last?.kind === "return" ? last.value : undefined;
  lowerStatements(l, test ? body.slice(0, -1) : body);
  if (test) lowerCondition(l, test, yes, no);
  else l.activation.leave();
  l.activation = l.activation.caller!;
  return true;
}
