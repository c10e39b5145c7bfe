// The releases of Nachos, for programs that say no more than their numbers.
import { type Abi, SYSTEM_CALLS } from "../abi/system_calls.ts";
import type { DeclaredCall, Executable } from "../exe/executable.ts";
import { Course } from "./course.ts";
import { keyOf } from "./names.ts";
import { plainStubs } from "./stubs.ts";

/** From here on the numbers are ours alone, and the same in every release. */
export const FIRST_OF_OURS: number = SYSTEM_CALLS.Mkdir.number;

/** What a release means by a number, where it differs from us. Null takes a number away. */
type Differences = Readonly<Record<number, string | null>>;

const CREATE = "Create(text name)";
const OPEN = "Open(text name)";
const TRANSFER = "(text buffer, int size, int id)";
const UNIX_TRANSFER = "(int id, text buffer, int size)";

const DIFFERENCES: Readonly<Record<Abi, Differences>> = {
  "native": {},
  "4.0": { 4: CREATE, 6: OPEN },
  "4.1": {
    4: CREATE,
    11: "Delete(text name)",
    12: "ThreadFork(function f)",
    13: "ThreadYield()",
    14: "ExecV(int argc, texts argv)",
    15: "ThreadExit(int code)",
    16: "ThreadJoin(int id)",
    17: "getSpaceID()",
    18: "getThreadID()",
    19: "Ipc()",
    20: "Clock()",
  },
  "3.4": {
    4: CREATE,
    5: OPEN,
    6: `Read${TRANSFER}`,
    7: `Write${TRANSFER}`,
    8: "Close(int id)",
    9: "Fork(function f)",
    10: "Yield()",
    ...{ 11: null, 12: null, 13: null, 14: null, 15: null },
  },
  "5.0j": {
    0: "halt()",
    1: "exit(int status)",
    2: "exec(text file, int argc, texts argv)",
    3: "join(int id, ints status)",
    4: "creat(text name)",
    5: "open(text name)",
    6: `read${UNIX_TRANSFER}`,
    7: `write${UNIX_TRANSFER}`,
    8: "close(int id)",
    9: "unlink(text name)",
    10: "mmap(int id, text address)",
    11: "connect(int host, int port)",
    12: "accept(int port)",
    ...{ 13: null, 14: null, 15: null },
  },
};

/** The numbers that the release's own start file has stubs for, at the least, are those below this. */
const STUB_COUNTS: Readonly<Record<Abi, number>> = { "native": 16, "4.0": 16, "4.1": 17, "3.4": 11, "5.0j": 10 };

const NATIVE_NAMES = new Map(Object.entries(SYSTEM_CALLS).map(([name, { number }]) => [number, name]));

export class Release {
  /** Its calls that are not ours. */
  readonly course: Course;

  constructor(readonly name: Abi) {
    const calls = Object.entries(DIFFERENCES[name]).flatMap(([number, text]): DeclaredCall[] => {
      const [, name, parameters] = /^(\w+)(.*)/.exec(text ?? "") ?? [];
      return name === undefined ? [] : [{ number: +number, name, signature: `int${parameters}` }];
    });
    this.course = new Course(calls);
  }

  isAsOurs(number: number): boolean {
    return DIFFERENCES[this.name][number] === undefined;
  }

  /** What it calls the number. */
  nameOf(number: number): string | undefined {
    return this.isAsOurs(number) ? NATIVE_NAMES.get(number) : this.course.calls.find((c) => c.number === number)?.name;
  }

  /** Whether the course's call is the one that this release has at its number. */
  hasCall(course: Course, call: DeclaredCall): boolean {
    const name = this.nameOf(call.number);
    return name !== undefined && keyOf(name) === (course.keyOf(call) ?? keyOf(call.name));
  }

  /** Whether the course only adds to this release. */
  isBaseOf(course: Course): boolean {
    return course.calls.every((call) => this.nameOf(call.number) === undefined || this.hasCall(course, call));
  }

  /** Whether the stubs could be all of this release's, and some more. Nachos 4 is known by its `Add`. */
  isWholeIn(numbers: readonly number[]): boolean {
    const hasAdd = !["native", "4.0"].includes(this.name) || numbers.includes(SYSTEM_CALLS.Add.number);
    return hasAdd && Array.from({ length: STUB_COUNTS[this.name] }).every((_, number) => numbers.includes(number));
  }
}

const releases = new Map<Abi, Release>();

export function releaseNamed(name: Abi): Release {
  if (!releases.has(name)) releases.set(name, new Release(name));
  return releases.get(name)!;
}

/** What the trailer says, or else what the stubs suggest. Start files link every stub, in their release's order. */
export function abiOf(executable: Pick<Executable, "segments"> & Partial<Executable>): Abi {
  if (executable.abi !== undefined) return executable.abi;
  const stubs = plainStubs(executable.segments.code.bytes).map(({ number }) => number);
  if (executable.entry && `,${stubs},`.includes(",0,1,2,3,4,5,6,7,8,9,") && !stubs.includes(42)) return "5.0j";
  if (executable.hasShortHeader && !stubs.includes(42)) return "3.4";
  // ExecV follows Exec in every start file, and only in 4.1 is it number 14.
  const execVIs14 = stubs.some((number, index) => number === 14 && stubs[index - 1] === 2);
  return execVIs14 && [12, 13, 15, 16].every((number) => stubs.includes(number)) ? "4.1" : "native";
}

/** The release that is nearest to a program whose stubs have names. */
export function abiOfCourse(course: Course, executable: Pick<Executable, "segments">): Abi {
  const has = (key: string, number: number) => course.calls.some((c) => c.number === number && course.keyOf(c) === key);
  if (has("creat", 4)) return "5.0j";
  return has("open", 5) ? "3.4" : abiOf(executable);
}
