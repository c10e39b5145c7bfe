// A system call as a trace shows it: `Write("hello\n", 6, 1)`. It only peeks at memory, so it never changes a run.
import type { ParameterKind } from "../../abi/system_calls.ts";
import { viewOf } from "../../support/bytes.ts";
import type { SystemError } from "../../support/errno.ts";
import { decodeValidText, escapeText, hex, quoteText } from "../../support/text.ts";
import type { CallEvent } from "../events.ts";
import { openModeOf } from "../io/file_stream.ts";
import type { UserMemory } from "../memory/user_memory.ts";
import type { Process } from "../process/process.ts";
import type { CallEntry } from "./numbering.ts";

const SHOWN_STRING_BYTES = 200;
const SHOWN_DATA_BYTES = 32;
const SHOWN_ARGUMENTS = 16;

export function callEvent(process: Process, entry: CallEntry, number: number, args: readonly number[]): CallEvent {
  return { type: "call", name: entry.name, number, args: [...args], text: describeCall(process, entry, args, -1) };
}

/** Without a result, the thread ended first. */
export function returnEvent(
  process: Process,
  entry: CallEntry,
  args: readonly number[],
  result?: number,
  failure?: SystemError,
): CallEvent {
  return {
    type: "return",
    name: entry.name,
    text: describeCall(process, entry, args, result ?? -1),
    ...(entry.row.isAboutFiles && { isAboutFiles: true }),
    ...(result !== undefined && { result }),
    ...(failure && { error: { code: failure.code, reason: failure.message } }),
  };
}

/** What a call fills in is shown only with a `result` that says it did so; before that, its address. */
function describeCall(process: Process, { name, row }: CallEntry, args: readonly number[], result: number): string {
  const { memory, syncObjects } = process;
  const show = (kind: ParameterKind, index: number): string => {
    const value = args[index];
    switch (kind) {
      case "int":
      case "word":
      case "protection":
        return String(value);
      case "mode":
        return openModeOf(value) ?? String(value);
      case "string":
        return showString(memory, value);
      case "strings":
        return showWords(memory, value, args[index - 1], (pointer) => showString(memory, pointer));
      case "source":
        return showData(memory, value, args[index + 1]);
      case "target":
      case "message":
        if (result < 0 || args[index + 1] === 0) return showPointer(value);
        if (kind === "message") return showString(memory, value);
        return result > args[index + 1] ? showPointer(value) : showData(memory, value, result);
      case "descriptors":
        return showWords(memory, value, 3, String);
      case "pair":
      case "status":
        return result < 0 ? showPointer(value) : showWords(memory, value, kind === "pair" ? 2 : 5, String);
      case "object":
        return syncObjects.byId.get(value)?.name ?? String(value);
      case "function":
        return showPointer(value);
    }
  };
  return `${escapeText(name)}(${Object.values(row.parameters).map(show).join(", ")})`;
}

function showPointer(address: number): string {
  return address === 0 ? "NULL" : hex(address);
}

function showString(memory: UserMemory, address: number): string {
  const bytes = memory.peek(address, SHOWN_STRING_BYTES);
  if (address === 0 || bytes.length === 0) return showPointer(address);
  const end = bytes.indexOf(0);
  return end < 0 ? quoteBytes(bytes) + "..." : quoteBytes(bytes.subarray(0, end));
}

function showData(memory: UserMemory, address: number, size: number): string {
  const shown = Math.min(size, SHOWN_DATA_BYTES);
  const bytes = memory.peek(address, shown);
  if (address === 0 || bytes.length !== shown) return showPointer(address);
  return quoteBytes(bytes) + (size > shown ? "..." : "");
}

function showWords(memory: UserMemory, address: number, count: number, show: (word: number) => string): string {
  const shown = Math.min(count, SHOWN_ARGUMENTS);
  const view = viewOf(memory.peek(address, 4 * shown));
  if (address === 0 || view.byteLength !== 4 * shown) return showPointer(address);
  const words = Array.from({ length: shown }, (_, index) => show(view.getInt32(4 * index, true)));
  return `[${words.join(", ")}${count > shown ? ", ..." : ""}]`;
}

/** As text if the bytes are UTF-8, and else with each byte above ASCII escaped. */
function quoteBytes(bytes: Uint8Array): string {
  const text = decodeValidText(bytes);
  if (text !== undefined) return quoteText(text);
  return quoteText(String.fromCharCode(...bytes)).replace(
    /[\xa0-\xff]/g,
    (byte) => `\\x${byte.charCodeAt(0).toString(16)}`,
  );
}
