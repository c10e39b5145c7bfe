// C's operators, with its conversions, on a 32-bit machine.
import { NOWHERE } from "../dwarf/locations.ts";
import { DebuggerError } from "../errors.ts";
import * as C from "../symbols/types.ts";
import { plain, type PlainType, pointerTo, sizeOf, type Type, typeName } from "../symbols/types.ts";
import {
  bytesOf,
  isScalar,
  makeValue,
  partOf,
  type Scalar,
  scalarOf,
  type Store,
  type Value,
  valueAt,
} from "./value.ts";

const DEEPEST_MEMBER = 16;

function wrongType(what: string, { type }: Value): DebuggerError {
  return new DebuggerError(`cannot ${what} a value of type ${typeName(type)}`);
}

export function addressOf({ type, location, bits }: Value): Value {
  if (location.in === "memory" && !bits) return makeValue(pointerTo(type), location.address);
  const why = location.in === "register"
    ? "is in a register"
    : location.in === "nowhere"
    ? "is optimized out"
    : "has none";
  throw new DebuggerError(`cannot take the address of a value that ${why}`);
}

/** An array stands for its first element's address, and a function for its own. */
export function decayed(value: Value): Value {
  const type = plain(value.type);
  if (type.kind === "array") return addressOf({ ...value, type: type.element });
  return type.kind === "function" ? addressOf(value) : value;
}

export function numberOf(value: Value, store: Store): Scalar {
  return scalarOf(decayed(value), store);
}

export function isTrue(value: Value, store: Store): boolean {
  return Number(numberOf(value, store)) !== 0;
}

export function truth(holds: boolean): Value {
  return makeValue(C.INT, +holds);
}

export function dereference(value: Value, store: Store): Value {
  return element(value, makeValue(C.INT, 0), store);
}

export function element(base: Value, index: Value, store: Store): Value {
  const type = plain(base.type);
  if (plain(index.type).kind !== "integer") throw wrongType("index with", index);
  const count = Number(scalarOf(index, store));
  if (type.kind === "array") {
    const isInside = count >= 0 && count < (type.length ?? 0);
    if (base.location.in !== "memory" && !isInside) throw new DebuggerError(`the array has no element ${count}`);
    return partOf(base, { type: type.element, offset: count * sizeOf(type.element) }, store);
  }
  if (type.kind === "function") return base;
  if (type.kind !== "pointer" && type.kind !== "integer") throw wrongType("take the contents of", base);
  const target = type.kind === "pointer" ? type.target : C.INT;
  if (plain(target).kind === "void") throw new DebuggerError("a void * points to no type; cast it first");
  if (bytesOf(base, store) === undefined) return { type: target, location: NOWHERE };
  const start = Number(scalarOf(base, store));
  return { ...valueAt(target, start + count * sizeOf(target)), isBehindNull: start === 0 && type.kind === "pointer" };
}

/** As in GDB, `.` and `->` both take a struct or a pointer to one. */
export function member(base: Value, name: string, store: Store): Value {
  const record = plain(base.type).kind === "record" ? base : dereference(base, store);
  const type = plain(record.type);
  if (type.kind !== "record") throw wrongType("take a member of", base);
  const searched = new Set<Type>();
  const search = (value: Value, depth: number): Value | undefined => {
    const bare = plain(value.type);
    if (bare.kind !== "record" || depth > DEEPEST_MEMBER || searched.has(bare)) return undefined;
    searched.add(bare);
    for (const each of bare.members() ?? []) {
      if (each.name === name) return partOf(value, each, store);
      const inner = each.name === undefined && search(partOf(value, each, store), depth + 1);
      if (inner) return inner;
    }
    return undefined;
  };
  const found = search(record, 0);
  if (found === undefined) throw new DebuggerError(`${type.name} has no member named ${name}`);
  return found;
}

export function cast(type: Type, value: Value, store: Store): Value {
  if (isScalar(plain(type))) return makeValue(type, numberOf(value, store));
  if (value.location.in !== "memory") throw wrongType(`make a ${typeName(type)} of`, value);
  return { ...value, type, bits: undefined };
}

/** GDB's `first@count`: the array that starts at an object. */
export function repeated(first: Value, count: Value, store: Store): Value {
  const length = Number(scalarOf(count, store));
  if (first.location.in !== "memory") throw new DebuggerError("only a value in memory can be extended with @");
  if (!Number.isInteger(length) || length < 1) throw new DebuggerError("the count after @ must be 1 or more");
  return { ...first, type: { kind: "array", element: first.type, length } };
}

/** The usual arithmetic conversions. A pointer counts as unsigned. */
function commonType(...values: Value[]): PlainType {
  const types = values.map(({ type }) => plain(type));
  const floats = types.filter(({ kind }) => kind === "float");
  if (floats.length > 0) return floats.some((type) => sizeOf(type) === 8) ? C.DOUBLE : C.FLOAT;
  const size = Math.max(4, ...types.map(sizeOf));
  const isUnsigned = values.some(({ bits }, index) => {
    const type = types[index];
    return sizeOf(type) === size && !(type.kind === "integer" && type.isSigned) && (bits?.count ?? 32) >= 32;
  });
  return size === 8 ? isUnsigned ? C.UNSIGNED_LONG_LONG : C.LONG_LONG : isUnsigned ? C.UNSIGNED : C.INT;
}

export function unary(operator: string, operand: Value, store: Store): Value {
  if (operator === "!") return truth(!isTrue(operand, store));
  const scalar = scalarOf(operand, store);
  if (operator === "~" && typeof scalar === "number") throw wrongType("apply ~ to", operand);
  return makeValue(commonType(operand), operator === "-" ? -scalar : operator === "~" ? ~scalar : scalar);
}

type Operations<T, Result = T> = Readonly<Record<string, ((a: T, b: T) => Result) | undefined>>;
// deno-fmt-ignore
const COMPARISONS: Operations<Scalar, boolean> = {
  "==": (a, b) => a === b, "!=": (a, b) => a !== b,
  "<": (a, b) => a < b, "<=": (a, b) => a <= b, ">": (a, b) => a > b, ">=": (a, b) => a >= b,
};
// deno-fmt-ignore
const ON_INTEGERS: Operations<bigint> = {
  "+": (a, b) => a + b, "-": (a, b) => a - b, "*": (a, b) => a * b, "/": (a, b) => a / b, "%": (a, b) => a % b,
  "&": (a, b) => a & b, "|": (a, b) => a | b, "^": (a, b) => a ^ b,
  "<<": (a, b) => a << (b & 63n), ">>": (a, b) => a >> (b & 63n),
};
// deno-fmt-ignore
const ON_FLOATS: Operations<number> = {
  "+": (a, b) => a + b, "-": (a, b) => a - b, "*": (a, b) => a * b, "/": (a, b) => a / b,
};

export function binary(operator: string, first: Value, second: Value, store: Store): Value {
  const left = decayed(first), right = decayed(second);
  const isPointer = ({ type }: Value): boolean => plain(type).kind === "pointer";
  if (operator === "+" && isPointer(right) && !isPointer(left)) return binary("+", right, left, store);
  if ((operator === "+" || operator === "-") && isPointer(left)) return movePointer(operator, left, right, store);

  const type = operator === "<<" || operator === ">>" ? commonType(left) : commonType(left, right);
  const [a, b] = [left, right].map((value) => scalarOf(makeValue(type, scalarOf(value, store)), store));
  const compare = COMPARISONS[operator];
  if (compare) return truth(compare(a, b));
  if (typeof a === "bigint" && typeof b === "bigint") {
    if (b === 0n && (operator === "/" || operator === "%")) throw new DebuggerError("division by zero");
    return makeValue(type, ON_INTEGERS[operator]!(a, b));
  }
  const operation = ON_FLOATS[operator];
  if (operation === undefined) throw wrongType(`apply ${operator} to`, { ...left, type });
  return makeValue(type, operation(Number(a), Number(b)));
}

function movePointer(operator: "+" | "-", pointer: Value, other: Value, store: Store): Value {
  const stride = BigInt(sizeOf((plain(pointer.type) as PlainType & { kind: "pointer" }).target) || 1);
  const start = BigInt(scalarOf(pointer, store)), amount = scalarOf(other, store);
  const isDifference = plain(other.type).kind === "pointer";
  if (typeof amount === "number" || (isDifference && operator === "+")) throw wrongType("add to a pointer", other);
  if (isDifference) return makeValue(C.INT, BigInt.asIntN(32, start - amount) / stride);
  return makeValue(pointer.type, start + (operator === "+" ? amount : -amount) * stride);
}
