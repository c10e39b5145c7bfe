// The files of a course that `--abi` and `--calls` name.
import { ABIS } from "../../lib/abi/system_calls.ts";
import { parseCallsFile } from "../../lib/courses/aliases.ts";
import { callsOfHeader } from "../../lib/courses/header.ts";
import type { MachineOptions } from "../../lib/kernel/options.ts";
import { decodeText, escapeText, quoteText } from "../../lib/support/text.ts";
import { UsageError } from "../frame/failure.ts";
import { readHostFile } from "../host/files.ts";

export function abiFrom(word: string): MachineOptions["abi"] {
  const name = ABIS.find((abi) => abi === word);
  if (name !== undefined) return name;
  if (!/[/\\]|\.h$/i.test(word)) {
    throw new UsageError(`--abi takes ${ABIS.join(", ")} or the path of a syscall.h, not ${quoteText(word)}`);
  }
  const header = readHostFile(word);
  callsOfHeader(header, escapeText(word)); // so that an error names the file
  return { header };
}

export function callsFrom(path: string): MachineOptions["calls"] {
  return parseCallsFile(decodeText(readHostFile(path)), escapeText(path));
}
