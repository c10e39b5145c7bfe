// A teacher's word on the calls that we do not know: `Show = PrintInt`, `Emit = Write($2, $3, 1)`, or a function.
import type { CustomCall } from "../kernel/calls/custom_calls.ts";
import { badOption, checkType } from "../kernel/options.ts";
import { OptionError } from "../support/errors.ts";
import { quoteText } from "../support/text.ts";
import { Course, knownKey } from "./course.ts";
import { keyOf } from "./names.ts";

export type Argument = { readonly index: number } | { readonly constant: number };

/** Without `args`, the known call gets the arguments as they come. */
export type Alias = CustomCall | { readonly key: string; readonly args?: readonly Argument[] };

/** By the key of the course's name. */
export type Aliases = ReadonlyMap<string, Alias>;

const NAME = /^[A-Za-z_]\w*$/;
const TARGET = /^\s*([A-Za-z_]\w*)\s*(?:\(([^()]*)\))?\s*$/;

/** Throws an `OptionError` that says which one is wrong. */
export function aliasesOf(calls: Readonly<Record<string, string | CustomCall>> = {}): Aliases {
  checkType("calls", calls, "object");
  return new Map(
    Object.entries(calls).map(([name, meaning]): [string, Alias] => {
      if (!NAME.test(name)) throw badOption("calls", "the names of calls as its keys", name);
      if (typeof meaning === "function") return [keyOf(name), meaning];
      if (typeof meaning !== "string") throw badOption(`calls.${name}`, "the name of a call, or a function", meaning);
      return [keyOf(name), parseTarget(meaning, `calls.${name}`)];
    }),
  );
}

/** A file of lines `Name = Known`, in which `#` starts a comment. */
export function parseCallsFile(text: string, path: string): Record<string, string> {
  const calls = new Map<string, [name: string, meaning: string]>();
  for (const [index, whole] of text.replace(/^\ufeff/, "").split(/\r\n?|\n/).entries()) {
    const line = whole.replace(/#.*/s, "").trim(), place = `${path}:${index + 1}`;
    if (line === "") continue;
    const [, name, meaning] = /^([A-Za-z_]\w*)\s*=(.*)$/s.exec(line) ?? [];
    if (name === undefined) throw new OptionError(`${place}: expected NAME = CALL, as in ShowNumber = PrintInt`);
    if (calls.has(keyOf(name))) throw new OptionError(`${place}: ${name} is given twice`);
    parseTarget(meaning, place);
    calls.set(keyOf(name), [name, meaning.trim()]);
  }
  return Object.fromEntries(calls.values());
}

function parseTarget(text: string, place: string): Alias {
  const [, name, list] = TARGET.exec(text) ?? [];
  const key = name && knownKey(name);
  if (!key) throw new OptionError(`${place}: ${quoteText(name ?? text.trim())} is no call that nachos knows`);
  if (list === undefined) return { key };
  const args = (list.trim() === "" ? [] : list.split(",")).map((word) => word.trim()).map((word): Argument => {
    if (/^\$[1-4]$/.test(word)) return { index: +word[1] - 1 };
    if (/^-?\d{1,9}$/.test(word)) return { constant: +word };
    throw new OptionError(`${place}: an argument is $1 to $4 or a number, not ${quoteText(word)}`);
  });
  if (new Course([], new Map([[key, { key, args }]])).formOf({ number: 0, name: key }) === undefined) {
    throw new OptionError(`${place}: ${name} does not take ${args.length} argument${args.length === 1 ? "" : "s"}`);
  }
  return { key, args };
}
