// Which call a number means. Releases of the C++ Nachos differ, so each process has one of four tables.
import { type Abi, OPEN_MODES, SYSTEM_CALLS, type SystemCall, type SystemCallName } from "../../abi/system_calls.ts";
import { READ, WRITE } from "../../fs/format/header.ts";
import { DESCRIPTOR_CALLS } from "./descriptor_calls.ts";
import type { Handler } from "./handler.ts";
import { PATH_CALLS } from "./path_calls.ts";
import { PROCESS_CALLS } from "./process_calls.ts";

export interface CallEntry {
  readonly name: string;
  readonly parameters: SystemCall["parameters"];
  readonly handler: Handler;
}

const HANDLERS: Readonly<Record<SystemCallName, Handler>> = { ...PROCESS_CALLS, ...PATH_CALLS, ...DESCRIPTOR_CALLS };

function native(name: SystemCallName): CallEntry {
  return { name, parameters: SYSTEM_CALLS[name].parameters, handler: HANDLERS[name] };
}

/** The older form of Create or Open, whose caller leaves junk in the second register. */
function nameOnly(name: "Create" | "Open", implied: number): CallEntry {
  return { name, parameters: { name: "string" }, handler: (caller, path) => HANDLERS[name](caller, path, implied) };
}

function identity(name: "getSpaceID" | "getThreadID"): CallEntry {
  return { name, parameters: {}, handler: PROCESS_CALLS[name] };
}

const OLD_CREATE = nameOnly("Create", READ | WRITE);
const OLD_OPEN = nameOnly("Open", OPEN_MODES.RW);

/** How each numbering differs from the native one. Null takes a number away. */
const DIFFERENCES: Readonly<Record<Abi, Readonly<Record<number, CallEntry | null>>>> = {
  "native": {},
  "4.0": { 4: OLD_CREATE, 6: OLD_OPEN },
  "4.1": {
    4: OLD_CREATE,
    11: { ...native("Remove"), name: "Delete" },
    12: native("ThreadFork"),
    13: native("ThreadYield"),
    14: native("ExecV"),
    15: native("ThreadExit"),
    16: native("ThreadJoin"),
    17: identity("getSpaceID"),
    18: identity("getThreadID"),
  },
  "3.4": {
    4: OLD_CREATE,
    5: OLD_OPEN,
    6: native("Read"),
    7: native("Write"),
    8: native("Close"),
    9: { ...native("ThreadFork"), name: "Fork" },
    10: { ...native("ThreadYield"), name: "Yield" },
    11: null,
    12: null,
    13: null,
    14: null,
    15: null,
  },
};

const NATIVE = new Map<number, CallEntry>(
  (Object.keys(SYSTEM_CALLS) as SystemCallName[]).map((name) => [SYSTEM_CALLS[name].number, native(name)]),
);

export function callNumbered(abi: Abi, number: number): CallEntry | undefined {
  const different = DIFFERENCES[abi][number];
  return different === undefined ? NATIVE.get(number) : different ?? undefined;
}
