// What each program means by a number. In order of trust: the name and prototype that it records, the header that the
// user gives, the release that it fits. A call that none of them settles is refused, and never taken for another.
import { type Abi, ABIS, SYSTEM_CALLS, type SystemCall } from "../abi/system_calls.ts";
import type { DeclaredCall, Executable } from "../exe/executable.ts";
import { describeSignature } from "../exe/signature.ts";
import { customEntry } from "../kernel/calls/custom_calls.ts";
import type { CallEntry, Numbering } from "../kernel/calls/numbering.ts";
import { badOption, type MachineOptions } from "../kernel/options.ts";
import type { Program } from "../kernel/process/loader.ts";
import { refusal } from "../support/errno.ts";
import { escapeText } from "../support/text.ts";
import { type Aliases, aliasesOf } from "./aliases.ts";
import { Course, libraryCall } from "./course.ts";
import type { Form } from "./form.ts";
import { callsOfHeader } from "./header.ts";
import { type Misfit, misfitOf } from "./misfits.ts";
import { abiOf, FIRST_OF_OURS, type Release, releaseNamed } from "./releases.ts";
import { RunState } from "./run_state.ts";
import { Service } from "./service.ts";

const MAX_WARNINGS = 32;
const NETWORK = /connect|accept|socket|send|receive|recv|listen/i;

type Lookup = (number: number) => CallEntry | undefined;

/** The numberings of one run. */
export class Numberings {
  readonly #chosen: Abi | undefined;
  readonly #header: Course | undefined;
  readonly #aliases: Aliases;
  readonly #state: RunState;
  readonly #warned = new Set<string>();

  /** Throws an `OptionError` for a bad `abi` or `calls`. */
  constructor({ abi, calls, seed }: MachineOptions, readonly warn: (message: string) => void) {
    this.#aliases = aliasesOf(calls);
    this.#state = new RunState(seed);
    if (abi === undefined || ABIS.includes(abi as Abi)) this.#chosen = abi as Abi | undefined;
    else if (typeof abi === "object" && (typeof abi?.header === "string" || abi?.header instanceof Uint8Array)) {
      this.#header = new Course(callsOfHeader(abi.header, "abi.header"), this.#aliases);
    } else throw badOption("abi", `one of ${ABIS.join(", ")}, or { header }`, abi);
  }

  of({ executable, name: program }: Program, native: Numbering): Numbering {
    const { hasNativeTrailer, calls } = executable;
    if (hasNativeTrailer && calls.length === 0) return native;
    const [chosen, header] = hasNativeTrailer ? [] : [this.#chosen, this.#header];
    const release = releaseNamed(chosen ?? abiOf(executable));
    const own = new Course(calls, this.#aliases);
    const ofRelease: Lookup = (number) =>
      release.isAsOurs(number) ? native.numbered(number) : this.#declared(release.course, number, native);

    const isSure = hasNativeTrailer || chosen !== undefined;
    const misfit = isSure || header || executable.abi ? undefined : this.#misfit(executable, release, native, program);
    const isTrusted = isSure || release.isBaseOf(header ?? own);
    const byNumber: Lookup = (number) => {
      if (misfit?.doubts(number)) return refusing(`call${number}`, "its stubs fit no numbering that nachos knows");
      return isTrusted || isEnding(number, header ?? own) || number >= FIRST_OF_OURS ? ofRelease(number) : undefined;
    };

    const find: Lookup = (number) => {
      const call = calls.find((call) => call.number === number);
      if (call === undefined) return header && this.#declared(header, number, native) || byNumber(number);
      const real = libraryCall(call.name);
      if (real !== undefined) return native.named(real);
      const isKnown = own.keyOf(call) !== undefined || own.aliasOf(call) !== undefined;
      const isTyped = call.signature !== undefined && !call.signature.includes("(any");
      if (!isKnown || !isTyped && own.aliasOf(call) === undefined) {
        const ofHeader = header && this.#declared(header, number, native);
        if (ofHeader) return ofHeader;
        const goesByNumber = isKnown
          ? isTrusted && release.hasCall(own, call) && own.keyOf(call) !== "exit"
          : chosen || isEnding(number, own);
        if (goesByNumber && release.nameOf(number) !== undefined) return ofRelease(number);
      }
      return this.#declared(own, number, native);
    };

    const found = new Map<number, CallEntry>();
    const numbered: Lookup = (number) => {
      const entry = found.get(number) ?? find(number);
      if (entry !== undefined) found.set(number, entry);
      return entry;
    };
    const named = (name: string) => {
      const call = [own, header, release.course].flatMap((course) => course?.calls ?? []).find((c) => c.name === name);
      return call ? numbered(call.number) : native.named(name);
    };
    return { name: isTrusted ? release.name : "program's own", numbered, named };
  }

  #declared(course: Course, number: number, native: Numbering): CallEntry | undefined {
    const call = course.calls.find((call) => call.number === number);
    if (call === undefined) return undefined;
    const alias = course.aliasOf(call);
    if (typeof alias === "function") return { ...customEntry(number, alias, `calls.${call.name}`), name: call.name };
    const form = course.formOf(call);
    if (form === undefined) return this.#refused(course, call);
    if (form.sameAs !== undefined) return { ...native.named(form.sameAs)!, name: call.name };
    return {
      name: call.name,
      row: rowOf(form),
      handler: (caller, ...args) => form.serve(new Service(caller, native, course, this.#state), ...args),
    };
  }

  #refused(course: Course, call: DeclaredCall): CallEntry {
    const name = escapeText(call.name);
    const ours = releaseNamed("native").nameOf(call.number);
    const byNumber = ours === undefined ? "" : `; if it is our ${ours}, give --abi native`;
    const [reason, wayOut] = course.keyOf(call) === undefined
      ? NETWORK.test(name)
        ? [`${name} needs a network, and there is none`, ""]
        : [`no system call ${call.number}: nachos does not know ${name}`, ` (see --calls${byNumber})`]
      : call.signature === undefined
      ? [`the arguments of ${name} are not known`, " (give --abi the course's syscall.h)"]
      : [`${name}${escapeText(describeSignature(call.signature))} is not a form that nachos knows`, " (see --calls)"];
    return refusing(
      call.name,
      reason,
      (program) => this.#warnOnce(name, `${program}: ${reason}; it gives -1${wayOut}`),
    );
  }

  #misfit(executable: Executable, release: Release, native: Numbering, program: string): Misfit | undefined {
    const isSupplied = (number: number) => !Object.hasOwn(SYSTEM_CALLS, native.numbered(number)?.name ?? "Halt");
    const misfit = misfitOf(executable, release, isSupplied);
    if (misfit !== undefined) {
      const problem = `its system calls fit no numbering that nachos knows, so ${misfit.description} give -1`;
      this.#warnOnce("", `${escapeText(program)}: ${problem}; give --abi the course's syscall.h`);
    }
    return misfit;
  }

  #warnOnce(key: string, message: string): void {
    if (this.#warned.has(key) || this.#warned.size === MAX_WARNINGS) return;
    this.#warned.add(key);
    this.warn(message);
  }
}

function refusing(name: string, reason: string, warn?: (program: string) => void): CallEntry {
  const handler: CallEntry["handler"] = ({ process }) => {
    warn?.(escapeText(process.name));
    throw refusal("ENOSYS", reason);
  };
  return { name, row: { parameters: {} }, handler };
}

/** Every course has left Halt and Exit where they were, unless it says that it has not. */
function isEnding(number: number, course: Course): boolean {
  return (number === 0 && !course.has("halt")) || (number === 1 && !course.has("exit"));
}

/** A trace shows what it has no kind for as it shows a function: by its address. */
function rowOf({ takes, isAboutFiles }: Form): Omit<SystemCall, "number"> {
  const kinds = Object.entries(takes).map(([name, kind]) =>
    [name, kind === "reference" || kind === "list" ? "function" : kind] as const
  );
  return { parameters: Object.fromEntries(kinds), isAboutFiles };
}
