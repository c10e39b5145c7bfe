// Just enough of WebAssembly's binary format to write one function. It is a stack machine, so operands come first.

/** Names the end of a block, or the start of a loop. */
export type Label = number | string;

/** Bytes, nested at will. A branch counts the blocks around it, so labels stay names until the whole is known. */
export type Code = number | readonly Code[] | { open: Label } | { close: true } | { depthOf: Label };

export const MEMORY_PAGE_SIZE = 65536;
const NO_RESULT = 0x40;
const I32 = 0x7f;

/** Numbers are written seven bits to a byte, lowest first. */
function unsigned(value: number): Code {
  return value < 0x80 ? value : [value & 0x7f | 0x80, unsigned(value >>> 7)];
}

function signed(value: number): Code {
  return value >= -0x40 && value < 0x40 ? value & 0x7f : [value & 0x7f | 0x80, signed(value >> 7)];
}

export const constant = (value: number): Code => [0x41, signed(value | 0)];
export const get = (local: number): Code => [0x20, unsigned(local)];
export const set = (local: number, value: Code): Code => [value, 0x21, unsigned(local)];
export const select = (condition: Code, then: Code, otherwise: Code): Code => [then, otherwise, condition, 0x1b];

export const drop = (value: Code): Code => [value, 0x1a];
export const isZero = (value: Code): Code => [value, 0x45];

const binary = (opcode: number) => (left: Code, right: Code): Code => [left, right, opcode];
export const equal = binary(0x46);
export const notEqual = binary(0x47);
export const less = binary(0x48);
export const lessUnsigned = binary(0x49);
export const greater = binary(0x4a);
export const lessOrEqual = binary(0x4c);
export const greaterOrEqual = binary(0x4e);
export const add = binary(0x6a);
export const subtract = binary(0x6b);
export const multiply = binary(0x6c);
export const divide = binary(0x6d);
export const divideUnsigned = binary(0x6e);
export const and = binary(0x71);
export const or = binary(0x72);
export const xor = binary(0x73);
export const shiftLeft = binary(0x74);
export const shiftRight = binary(0x75);
export const shiftRightUnsigned = binary(0x76);
export const rotateRight = binary(0x78);

/** Widens both factors to 64 bits, multiplies, shifts right by 32, and narrows again. */
const upperProductBy =
  (widen: number) => (left: Code, right: Code): Code => [left, widen, right, widen, 0x7e, 0x42, 32, 0x88, 0xa7];
export const upperProduct = upperProductBy(0xac);
export const upperProductUnsigned = upperProductBy(0xad);

const loadBy = (opcode: number) => (address: Code): Code => [address, opcode, 0, 0];
export const loadWord = loadBy(0x28);
export const loadWordPast = (offset: number, address: Code): Code => [address, 0x28, 0, unsigned(offset)];
export const loadByte = loadBy(0x2c);
export const loadByteUnsigned = loadBy(0x2d);
export const loadHalf = loadBy(0x2e);
export const loadHalfUnsigned = loadBy(0x2f);

const storeBy = (opcode: number) => (address: Code, value: Code): Code => [address, value, opcode, 0, 0];
export const storeWord = storeBy(0x36);
export const storeByte = storeBy(0x3a);
export const storeHalf = storeBy(0x3b);

export const beginBlock = (label: Label): Code => [0x02, NO_RESULT, { open: label }];
export const beginLoop = (label: Label): Code => [0x03, NO_RESULT, { open: label }];
export const beginIf = (condition: Code): Code => [condition, 0x04, NO_RESULT, { open: "if" }];
export const END: Code = [0x0b, { close: true }];
export const branch = (label: Label): Code => [0x0c, { depthOf: label }];
export const branchIf = (condition: Code, label: Label): Code => [condition, 0x0d, { depthOf: label }];
export const giveBack = (value: Code): Code => [value, 0x0f];

export function branchByIndex(index: Code, labels: readonly Label[], otherwise: Label): Code {
  return [index, 0x0e, unsigned(labels.length), [...labels, otherwise].map((label) => ({ depthOf: label }))];
}

function encode(whole: Code): number[] {
  const bytes: number[] = [];
  const levels = new Map<Label, number>();
  let level = 0;
  const write = (code: Code): void => {
    if (typeof code === "number") bytes.push(code);
    else if (code instanceof Array) code.forEach(write);
    else if ("open" in code) levels.set(code.open, ++level);
    else if ("close" in code) level--;
    else write(unsigned(level - levels.get(code.depthOf)!));
  };
  write(whole);
  return bytes;
}

export type CompiledFunction = (first: number, second: number) => number;

/** Compiles a function whose locals are all 32-bit integers, its two parameters first. It can reach only `memory`. */
export function compileFunction(body: Code, localCount: number, memory: WebAssembly.Memory): CompiledFunction {
  const code = encode([1, unsigned(localCount - 2), I32, body, 0x0b]);
  const size = encode([1, unsigned(code.length)]);
  const name = (letter: string): number[] => [1, letter.charCodeAt(0)];
  const section = (id: number, ...entry: number[]): number[] => [id, entry.length + 1, 1, ...entry];
  // The host checks no constant address that lies within the size that is promised here.
  const pages = unsigned(memory.buffer.byteLength / MEMORY_PAGE_SIZE), limits = encode([1, pages, pages]);
  const head = encode([
    [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
    section(1, 0x60, 2, I32, I32, 1, I32), // the function's type
    section(2, ...name("i"), ...name("m"), 2, ...limits), // import the memory as i.m
    section(3, 0), // the function has that type
    section(7, ...name("f"), 0, 0), // export it as f
    [10, unsigned(size.length + code.length), size],
  ]);
  const module = new WebAssembly.Module(new Uint8Array(head.concat(code)));
  return new WebAssembly.Instance(module, { i: { m: memory } }).exports.f as CompiledFunction;
}
