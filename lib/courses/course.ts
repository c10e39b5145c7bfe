// A course is the calls that one program declares. This finds the form that each of them has, if we know one.
import { SYSTEM_CALLS, type SystemCallName } from "../abi/system_calls.ts";
import type { DeclaredCall } from "../exe/executable.ts";
import { parseSignature, type Signature } from "../exe/signature.ts";
import type { Alias, Aliases, Argument } from "./aliases.ts";
import { CONSOLE_FORMS, MESSAGE_FORM } from "./calls/console.ts";
import { FILE_FORMS } from "./calls/files.ts";
import { MACHINE_FORMS } from "./calls/machine.ts";
import { NUMBER_FORMS } from "./calls/numbers.ts";
import { PROCESS_FORMS } from "./calls/processes.ts";
import { SYNCHRONIZATION_FORMS } from "./calls/synchronization.ts";
import { fits, type Form, type Neighbours, same, type Takes } from "./form.ts";
import { keyOf, keysOf } from "./names.ts";

const FORMS: readonly Form[] = [
  ...CONSOLE_FORMS,
  MESSAGE_FORM,
  ...FILE_FORMS,
  ...PROCESS_FORMS,
  ...SYNCHRONIZATION_FORMS,
  ...NUMBER_FORMS,
  ...MACHINE_FORMS,
];

let formsByKey: Map<string, Form[]> | undefined;

/** In order: a call has the first that fits it. Every real call is there by its own name. */
function formsOf(key: string): readonly Form[] {
  if (formsByKey === undefined) {
    formsByKey = new Map();
    const add = (form: Form): void => {
      for (const key of new Set(form.names.split(" "))) formsByKey!.set(key, [...formsByKey!.get(key) ?? [], form]);
    };
    FORMS.forEach(add);
    for (const name of Object.keys(SYSTEM_CALLS)) if (!formsByKey.has(keyOf(name))) add(same(name as SystemCallName));
  }
  return formsByKey.get(key) ?? [];
}

/** The key under which we know the name. */
export function knownKey(name: string, ownPrefix?: string): string | undefined {
  return keysOf(name, ownPrefix).find((key) => formsOf(key).length > 0);
}

/** The real call that one of our own stubs makes: `__Write` is `Write`, whatever a course means by that. */
export function libraryCall(name: string): SystemCallName | undefined {
  return name.startsWith("__") && Object.hasOwn(SYSTEM_CALLS, name.slice(2))
    ? name.slice(2) as SystemCallName
    : undefined;
}

export class Course implements Neighbours {
  readonly calls: readonly DeclaredCall[];
  readonly #aliases: Aliases;
  /** What stands before `Exit` in its name, and so before the others. */
  readonly #prefix: string;
  readonly #byKey = new Map<string, DeclaredCall>();

  constructor(calls: readonly DeclaredCall[], aliases: Aliases = new Map()) {
    this.calls = calls.filter(({ name }) => libraryCall(name) === undefined);
    this.#aliases = aliases;
    const prefixes = this.calls.flatMap(({ name }) => /^(.+_)exit$/i.exec(name)?.[1] ?? []);
    const isCommon = (prefix: string) =>
      2 * this.calls.filter(({ name }) => name.startsWith(prefix)).length > calls.length;
    this.#prefix = keyOf(prefixes.find(isCommon) ?? "");
    for (const call of this.calls) this.#byKey.set(this.keyOf(call) ?? "", call);
  }

  has(names: string): boolean {
    return names.split(" ").some((key) => this.#byKey.has(key));
  }

  signatureOf(names: string): Signature | undefined {
    const call = names.split(" ").map((key) => this.#byKey.get(key)).find((call) => call !== undefined);
    return parseSignature(call?.signature);
  }

  aliasOf({ name }: DeclaredCall): Alias | undefined {
    return keysOf(name, this.#prefix).map((key) => this.#aliases.get(key)).find((alias) => alias !== undefined);
  }

  /** Undefined if we know no call by its name. */
  keyOf(call: DeclaredCall): string | undefined {
    const alias = this.aliasOf(call);
    return typeof alias === "object" ? alias.key : knownKey(call.name, this.#prefix);
  }

  formOf(call: DeclaredCall): Form | undefined {
    const forms = formsOf(this.keyOf(call) ?? "");
    const signature = parseSignature(call.signature);
    const alias = this.aliasOf(call);
    if (typeof alias === "object" && alias.args !== undefined) return this.#rearranged(forms, alias.args, signature);
    if (signature !== undefined) return this.#firstThatFits(forms, signature);
    // Without a prototype, a name that has several forms could be any of them.
    const usual = forms.length === 1 ? forms[0] : forms.find(({ isUsual }) => isUsual);
    return usual && this.#firstThatFits(forms, untyped(Object.keys(usual.takes).length));
  }

  #firstThatFits(forms: readonly Form[], signature: Signature): Form | undefined {
    return forms.find((form) => fits(form, signature) && (form.when?.(signature, this) ?? true));
  }

  #rearranged(
    forms: readonly Form[],
    args: readonly Argument[],
    own: Signature | undefined,
  ): Form | undefined {
    const parameters = args.map((arg) => ({
      name: "",
      type: "constant" in arg ? "any" : own?.parameters[arg.index]?.type ?? "any" as const,
    } as const));
    const target = this.#firstThatFits(forms, { givesResult: true, parameters });
    const count = Math.max(0, ...args.map((arg) => "index" in arg ? arg.index + 1 : 0));
    return target && {
      ...target,
      sameAs: undefined,
      takes: Object.fromEntries(Array.from({ length: count }, (_, index) => [`a${index}`, "word"])) as Takes,
      serve: (service, ...given) =>
        target.serve(service, ...args.map((arg) => "index" in arg ? given[arg.index] : arg.constant)),
    };
  }
}

function untyped(count: number): Signature {
  return { givesResult: true, parameters: Array.from({ length: count }, () => ({ type: "any", name: "" })) };
}
