// A program's arguments are bytes. They go above its stack: first the array of pointers, then the strings.
import { concatBytes, wordsToBytes } from "../../support/bytes.ts";
import { refusal, type SystemError } from "../../support/errno.ts";
import { ARGUMENT_BYTES, ARGUMENTS_START } from "../memory/address_map.ts";
import type { UserMemory } from "../memory/user_memory.ts";

export type Argv = readonly Uint8Array[];

const MAX_ARGUMENTS = 1024;
/** Space and tab; and line ends, which a program that passes on a line it has read may leave in. */
const BLANKS = [0x20, 0x09, 0x0a, 0x0d];
const NUL = new Uint8Array(1);

function tooLong(): SystemError {
  return refusal("E2BIG", `more than ${MAX_ARGUMENTS} arguments, or ${ARGUMENT_BYTES} bytes of them`);
}

export function splitAtBlanks(line: Uint8Array): Argv {
  const words: Uint8Array[] = [];
  for (let start = 0, end = 0; end <= line.length; end++) {
    if (end < line.length && !BLANKS.includes(line[end])) continue;
    if (end > start) words.push(line.subarray(start, end));
    start = end + 1;
  }
  return words;
}

export function readLine(memory: UserMemory, address: number, limit = ARGUMENT_BYTES): Uint8Array {
  const line = memory.readTerminated(address, limit);
  if (line === undefined) throw tooLong();
  return line;
}

export function readArgv(memory: UserMemory, count: number, address: number): Argv {
  if (count < 1) throw refusal("EINVAL", "argc must be at least 1");
  if (count > MAX_ARGUMENTS) throw tooLong();
  let room = ARGUMENT_BYTES;
  return memory.readWords(address, count).map((pointer) => {
    const word = readLine(memory, pointer, room);
    room -= word.length;
    return word;
  });
}

/** The bytes to put at ARGUMENTS_START, which is then `argv`. */
export function packArguments(argv: Argv): Uint8Array {
  let next = ARGUMENTS_START + 4 * (argv.length + 1);
  const pointers = argv.map((word) => (next += word.length + 1) - word.length - 1);
  if (argv.length > MAX_ARGUMENTS || next > ARGUMENTS_START + ARGUMENT_BYTES) throw tooLong();
  return concatBytes([wordsToBytes([...pointers, 0]), ...argv.flatMap((word) => [word, NUL])]);
}
