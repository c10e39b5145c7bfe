// A form is one row of what we know: the names that a call goes by, what it takes, and the real calls that it comes to.
import { type ParameterKind, SYSTEM_CALLS, type SystemCallName } from "../abi/system_calls.ts";
import type { DeclaredCall } from "../exe/executable.ts";
import type { ParameterType, Signature } from "../exe/signature.ts";
import type { Task } from "../threads/task.ts";
import { keyOf } from "./names.ts";
import type { Service } from "./service.ts";

/** A "reference" points at one int, and a "list" is an argv that ends with a null pointer. */
export type Kind = ParameterKind | "reference" | "list";
export type Takes = Readonly<Record<string, Kind>>;
export type Serve = (service: Service, ...args: number[]) => number | Task<number>;

/** What else a course has, which settles what one call means. */
export interface Neighbours {
  readonly calls: readonly DeclaredCall[];
  /** Whether it has a call by any of these names. */
  has(names: string): boolean;
  /** The signature of its call by any of these names. */
  signatureOf(names: string): Signature | undefined;
}

export interface Form {
  /** Keys, between blanks. */
  readonly names: string;
  readonly takes: Takes;
  readonly serve: Serve;
  /** What must hold beyond the names and the types. */
  readonly when?: (signature: Signature, course: Neighbours) => boolean;
  /** Set if it is that real call and nothing more. */
  readonly sameAs?: SystemCallName;
  /** Set if it may be assumed where there is no prototype, though the name has other forms. */
  readonly isUsual?: boolean;
  readonly isAboutFiles?: boolean;
}

export function form(names: string, takes: Takes, serve: Serve, more?: Partial<Form>): Form {
  return { names, takes, serve, ...more };
}

/** A real call, by its own name and by these. */
export function same(call: SystemCallName, names = "", more?: Partial<Form>): Form {
  const { parameters, isAboutFiles } = SYSTEM_CALLS[call];
  const serve: Serve = (service, ...args) => service.real(call, ...args);
  return form(`${keyOf(call)} ${names}`.trim(), parameters, serve, { sameAs: call, isAboutFiles, ...more });
}

/** Gives 0 for success, as UNIX does. */
export function givingZero(serve: Serve): Serve {
  return function* (service, ...args): Task<number> {
    yield* resultOf(serve(service, ...args));
    return 0;
  };
}

export function* resultOf(answer: number | Task<number>): Task<number> {
  return typeof answer === "number" ? answer : yield* answer;
}

/** Whether the prototype's name for that parameter matches. */
export function isCalled({ parameters }: Signature, index: number, pattern: RegExp): boolean {
  return pattern.test(parameters[index]?.name.toLowerCase() ?? "");
}

const NUMBER: readonly ParameterType[] = ["int"];
const BYTES: readonly ParameterType[] = ["text", "pointer", "ints"];
const INTS: readonly ParameterType[] = ["ints", "pointer"];

const TYPES_OF: Readonly<Record<Kind, readonly ParameterType[]>> = {
  int: NUMBER,
  mode: NUMBER,
  protection: NUMBER,
  object: NUMBER,
  word: ["int", "text", "texts", "ints", "pointer"],
  string: ["text", "pointer"],
  strings: ["texts", "pointer"],
  source: BYTES,
  target: BYTES,
  message: BYTES,
  descriptors: INTS,
  pair: INTS,
  status: INTS,
  reference: INTS,
  list: ["texts", "pointer"],
  function: ["function", "pointer"],
};

export function fits({ takes }: Form, { parameters }: Signature): boolean {
  const kinds = Object.values(takes);
  return kinds.length === parameters.length &&
    parameters.every(({ type }, index) => type === "any" || TYPES_OF[kinds[index]].includes(type));
}
