// What the releases of the C++ Nachos mean by each number, as far as they differ from us.
import type { Abi, SystemCallName } from "../abi/system_calls.ts";
import type { Executable } from "../exe/executable.ts";
import type { CallEntry, Numbering } from "../kernel/calls/numbering.ts";

/** Makes a release's call out of ours. */
type Adapter = (native: Numbering) => CallEntry;

function same(call: SystemCallName, name: string = call): Adapter {
  return (native) => ({ ...native.named(call)!, name });
}

/** The older form of Create or Open, whose caller leaves junk in the second register. */
function nameOnly(name: "Create" | "Open"): Adapter {
  return (native) => {
    const { row, handler } = native.named(name)!;
    return {
      name,
      row: { ...row, parameters: { name: "string" } },
      handler: (caller, path) => handler(caller, path, row.impliedSecond!),
    };
  };
}

/** Null takes a number away. */
const DIFFERENCES: Readonly<Record<Exclude<Abi, "native">, Readonly<Record<number, Adapter | null>>>> = {
  "4.0": { 4: nameOnly("Create"), 6: nameOnly("Open") },
  "4.1": {
    4: nameOnly("Create"),
    11: same("Remove", "Delete"),
    12: same("ThreadFork"),
    13: same("ThreadYield"),
    14: same("ExecV"),
    15: same("ThreadExit"),
    16: same("ThreadJoin"),
    17: same("GetPid", "getSpaceID"),
    18: () => ({ name: "getThreadID", row: { parameters: {} }, handler: ({ thread }) => thread.id }),
  },
  "3.4": {
    4: nameOnly("Create"),
    5: nameOnly("Open"),
    6: same("Read"),
    7: same("Write"),
    8: same("Close"),
    9: same("ThreadFork", "Fork"),
    10: same("ThreadYield", "Yield"),
    11: null,
    12: null,
    13: null,
    14: null,
    15: null,
  },
};

/** `chosen` is the user's choice, which holds for every program that is not marked as native. */
export function numberingOf(executable: Executable, native: Numbering, chosen: Abi | undefined): Numbering {
  const abi = executable.hasNativeTrailer ? "native" : chosen ?? executable.abi;
  if (abi === "native") return native;
  const different = new Map(Object.entries(DIFFERENCES[abi]).map(([number, adapt]) => [+number, adapt?.(native)]));
  return {
    ...native,
    name: abi,
    numbered: (number) => different.has(number) ? different.get(number) : native.numbered(number),
  };
}
