// What a freshly linked program has to record about its calls, so that each keeps its meaning.
import { type Abi, SYSTEM_CALLS } from "../abi/system_calls.ts";
import type { DeclaredCall, Executable, ExecutableSymbol } from "../exe/executable.ts";
import { viewOf } from "../support/bytes.ts";
import { CONSOLE_FORMS } from "./calls/console.ts";
import { Course, knownKey, libraryCall } from "./course.ts";
import { abiOfCourse, releaseNamed } from "./releases.ts";
import { stubAt } from "./stubs.ts";

/** Our stubs get numbers from here on when they need new ones. */
const FIRST_SPARE = 0x4000;
const ENTRY_NAMES = ["__start", "_start", "main"];

export interface Linked extends Pick<Executable, "segments" | "symbols"> {
  readonly hasOwnStart: boolean;
  /** Whether the program's own files export the name. */
  isOwn(name: string): boolean;
  /** Whether any of its files refers to the name. */
  isUsed(name: string): boolean;
  signatureOf(name: string): string | undefined;
  /** The numbers that its stubs take from our own headers. */
  readonly standardCalls: readonly number[];
  /** The stubs that `consoleStub` gave it. */
  readonly supplied: readonly string[];
}

/** Assembly for a console call that a program uses and nothing defines; undefined if the name is no such call. */
export function consoleStub(name: string, signature: string | undefined): string | undefined {
  // A plain word such as `print` is more likely a function that the program forgot.
  if (!/^[A-Za-z]\w*$/.test(name) || /^[a-z]+$/.test(name)) return undefined;
  const call = { number: 0, name, signature };
  if (!CONSOLE_FORMS.includes(new Course([call]).formOf(call)!)) return undefined;
  return `.globl ${name}\n${name}: li $v0, ${FIRST_SPARE}\nsyscall\njr $ra\n`;
}

/** The calls that the labels of the program's stubs name. Of two with one number, the one that is used counts. */
export function declaredCalls(
  code: Uint8Array,
  labels: readonly ExecutableSymbol[],
  { isUsed, signatureOf }: Pick<Linked, "isUsed" | "signatureOf">,
): DeclaredCall[] {
  const rank = ({ name }: ExecutableSymbol) => 2 * +isUsed(name) + +(knownKey(name) !== undefined);
  const calls = new Map<number, DeclaredCall>();
  const stubs = labels.filter((label) => !ENTRY_NAMES.includes(label.name) && stubAt(code, label) !== undefined);
  for (const label of stubs.sort((a, b) => rank(b) - rank(a))) {
    const { name } = label, stub = stubAt(code, label)!;
    if (!(stub.returns || knownKey(name)) || calls.has(stub.number)) continue;
    calls.set(stub.number, { number: stub.number, name, signature: signatureOf(name) });
  }
  return [...calls.values()].sort((a, b) => a.number - b.number);
}

/** Changes the code: one of our stubs whose number the course has for something else gets another. */
export function recordCalls(program: Linked): { abi: Abi; calls: DeclaredCall[] } {
  const { symbols, supplied, hasOwnStart, signatureOf, segments: { code: { bytes: code } } } = program;
  const ours = symbols.filter(({ name }) => !program.isOwn(name) && (libraryCall(name) || supplied.includes(name)));
  const labels = symbols.filter(({ name, address }) =>
    program.isOwn(name) && !ours.some((our) => our.address === address)
  );
  // `Put: li $v0, SC_Write` says what it means, whatever its label is.
  const isRelabelled = ({ number, name }: DeclaredCall) =>
    program.standardCalls.includes(number) && name !== releaseNamed("native").nameOf(number);
  const course = new Course(declaredCalls(code, labels, program).filter((call) => !isRelabelled(call)));
  const abi = hasOwnStart ? abiOfCourse(course, program) : "native";

  // Beside our start code the numbers are ours, unless a stub's name plainly says otherwise.
  const isRenumbered = (call: DeclaredCall) =>
    call.number !== SYSTEM_CALLS.Exit.number && !releaseNamed(abi).hasCall(course, call);
  const calls = course.calls.filter((call) => hasOwnStart || isRenumbered(call) && !isRenamed(call, course));
  if (!hasOwnStart && calls.length + supplied.length === 0) return { abi, calls };

  let spare = FIRST_SPARE;
  for (const label of ours) {
    const { name } = label, real = libraryCall(name), stub = stubAt(code, label)!;
    const theirs = calls.find(({ number }) => number === stub.number);
    if (real !== undefined && theirs !== undefined && course.formOf(theirs)?.sameAs === real) continue;
    let { number } = stub;
    if (real === undefined || theirs !== undefined || !releaseNamed(abi).isAsOurs(number)) {
      do number = spare++; while (course.calls.some((call) => call.number === number));
      viewOf(code).setUint16(stub.address, number, true);
    }
    calls.push({ number, name, signature: real ? undefined : signatureOf(name) });
  }
  return { abi, calls };
}

/** Whether it has the number of one of our calls, and is no call that we know: so a stub of that one, renamed. */
function isRenamed(call: DeclaredCall, course: Course): boolean {
  return course.formOf(call) === undefined && releaseNamed("native").nameOf(call.number) !== undefined;
}
