// A system call as a trace shows it: `Write("hello\n", 6, 1)`. It only peeks at memory, so it never changes a run.
import type { ParameterKind } from "../../abi/system_calls.ts";
import { viewOf } from "../../support/bytes.ts";
import { decodeValidText, hex, quoteText } from "../../support/text.ts";
import { openModeOf } from "../io/file_stream.ts";
import type { UserMemory } from "../memory/user_memory.ts";
import type { CallEntry } from "./numbering.ts";

const SHOWN_STRING_BYTES = 200;
const SHOWN_DATA_BYTES = 32;
const SHOWN_ARGUMENTS = 16;

/** How many words each call's array holds. Spawn reads its array, and the others fill theirs. */
const ARRAY_WORDS: Readonly<Record<string, number>> = { Stat: 5, FStat: 5, Pipe: 2, DiskSpace: 2, Spawn: 3 };

/** What a call fills in is shown only with a `result` that says it did so; before that, its address. */
export function describeCall(
  memory: UserMemory,
  { name, parameters }: CallEntry,
  args: readonly number[],
  result = -1,
): string {
  const show = (kind: ParameterKind, index: number): string => {
    const value = args[index];
    switch (kind) {
      case "int":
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
        if (result < 0 || args[index + 1] === 0) return showPointer(value);
        if (name === "LastError") return showString(memory, value);
        return result > args[index + 1] ? showPointer(value) : showData(memory, value, result);
      case "ints":
        return result < 0 && name !== "Spawn"
          ? showPointer(value)
          : showWords(memory, value, ARRAY_WORDS[name], String);
      case "function":
        return showPointer(value);
    }
  };
  return `${name}(${Object.values(parameters).map(show).join(", ")})`;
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
