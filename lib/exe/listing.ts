// A program as text: its segments, its code disassembled, and its data in hexadecimal.

import { viewOf } from "../support/bytes.ts";
import { escapeText, hex } from "../support/text.ts";
import { branchTarget, disassemble } from "./disassemble.ts";
import { type Executable, type ExecutableSymbol, extentsOf, type Segment, symbolAt } from "./executable.ts";
import { describeSignature } from "./signature.ts";

const BYTES_PER_ROW = 16;

export function* listExecutable({ segments, abi = "native", calls, entry, symbols }: Executable): Generator<string> {
  yield `system calls: ${abi}`;
  for (const { number, name, signature } of calls) {
    yield `${String(number).padStart(8)}  ${escapeText(name + (signature ? describeSignature(signature) : ""))}`;
  }
  if (entry !== 0) yield `starts at ${hex(entry)}`;
  for (const { name, address, size } of extentsOf(segments)) yield `${name}: ${size} bytes at ${hex(address)}`;
  yield* listCode(segments.code.bytes, symbols);
  yield* listData("read-only data", segments.readOnly);
  yield* listData("data", segments.data);
  const variables = symbols.filter(({ address }) => address >= segments.code.bytes.length);
  if (variables.length > 0) yield* ["", "variables:"];
  for (const { name, address } of variables) yield `${addressColumn(address)}  ${escapeText(name)}`;
}

function* listCode(code: Uint8Array, symbols: readonly ExecutableSymbol[]): Generator<string> {
  const view = viewOf(code);
  let nextSymbol = 0;
  for (let address = 0; address + 4 <= code.length; address += 4) {
    if (address === 0 || symbols[nextSymbol]?.address <= address) yield "";
    while (symbols[nextSymbol]?.address <= address) yield `${escapeText(symbols[nextSymbol++].name)}:`;
    const word = view.getUint32(address, true);
    const target = branchTarget(word, address);
    const note = target === undefined ? "" : nameOf(target, symbols);
    yield `${addressColumn(address)}  ${hex(word).slice(2)}  ${disassemble(word, address)}${note}`;
  }
}

function nameOf(address: number, symbols: readonly ExecutableSymbol[]): string {
  const symbol = symbolAt(symbols, address);
  if (!symbol) return "";
  return ` <${escapeText(symbol.name)}${address > symbol.address ? `+${address - symbol.address}` : ""}>`;
}

function* listData(name: string, { address, bytes }: Segment): Generator<string> {
  if (bytes.length > 0) yield* ["", `${name}:`];
  for (let offset = 0; offset < bytes.length; offset += BYTES_PER_ROW) {
    const row = [...bytes.subarray(offset, offset + BYTES_PER_ROW)];
    const digits = row.map((byte) => byte.toString(16).padStart(2, "0")).join(" ");
    const text = String.fromCharCode(...row).replace(/[^ -~]/g, ".");
    yield `${addressColumn(address + offset)}  ${digits.padEnd(3 * BYTES_PER_ROW)} ${text}`;
  }
}

function addressColumn(address: number): string {
  return address.toString(16).padStart(8) + ":";
}
