// Options, in the manner of GNU getopt: `-lR`, `-Idir`, `-o out`, `--size 4M`, `--size=4M`, and `--` to end them.
import { parseArgs } from "@std/cli/parse-args";
import { escapeText, quoteText } from "../../lib/support/text.ts";
import { UsageError } from "./failure.ts";
import { didYouMean } from "./suggest.ts";

export interface OptionSpec {
  readonly help: string;
  /** A one-letter name besides the long one. An option whose own name is one letter has no long one. */
  readonly short?: string;
  /** What --help calls the value. An option without one is a switch. */
  readonly value?: string;
  /** Every value is kept, in order. Otherwise the last one wins. */
  readonly repeat?: boolean;
  /** Its long name takes one dash, as a C compiler's `-std=c99` does. */
  readonly oneDash?: boolean;
}

export type OptionSpecs = Readonly<Record<string, OptionSpec>>;

export type OptionValues<Specs extends OptionSpecs> = {
  readonly [Name in keyof Specs]: Specs[Name] extends { repeat: true } ? string[]
    : Specs[Name] extends { value: string } ? string | undefined
    : boolean;
};

/** Values and operands stay strings, so a file called `007` keeps its name. */
export function parseOptions<Specs extends OptionSpecs>(
  specs: Specs,
  args: readonly string[],
  endAtOperand = false,
): { options: OptionValues<Specs>; operands: string[] } {
  const { spelledOut, operands } = separate(specs, args, endAtOperand);
  const names = Object.keys(specs);
  const options: unknown = parseArgs(spelledOut, {
    boolean: names.filter((name) => specs[name].value === undefined),
    string: names.filter((name) => specs[name].value !== undefined),
    collect: names.filter((name) => specs[name].repeat),
  });
  return { options: options as OptionValues<Specs>, operands };
}

/** The ways to type an option, the short one first. */
export function spellings(name: string, spec: OptionSpec): string[] {
  if (spec.oneDash) return [`-${name}`];
  return [spec.short, name].filter((form) => form !== undefined).map((form) => (form.length > 1 ? "--" : "-") + form);
}

/**
 * Takes the operands aside and spells each option as `--name` or `--name=value`. Left to guess, parseArgs would take
 * the file in `ls -l true` for the switch's value, split `-Idir` into letters, and drop a guest's `--`.
 */
function separate(
  specs: OptionSpecs,
  args: readonly string[],
  endAtOperand: boolean,
): { spelledOut: string[]; operands: string[] } {
  const names = new Map<string, string>();
  for (const [name, spec] of Object.entries(specs)) for (const form of spellings(name, spec)) names.set(form, name);
  const spelledOut: string[] = [];
  const operands: string[] = [];
  let next = 0;

  const nameOf = (flag: string, word: string): string => {
    const name = names.get(flag);
    if (name !== undefined) return name;
    const typed = word.split("=")[0];
    const longForms = [...names.keys()].filter((form) => form.startsWith("--"));
    const suggestion = typed.length > 2 ? didYouMean(typed, longForms) : "";
    if (suggestion !== "") throw new UsageError(`unknown option ${escapeText(typed)}${suggestion}`);
    const otherCase = [flag.toLowerCase(), flag.toUpperCase()].find((form) => names.has(form));
    throw new UsageError(`unknown option ${escapeText(flag)}${otherCase ? `; did you mean ${otherCase}?` : ""}`);
  };
  const takeValue = (name: string, flag: string, attached: string | undefined): void => {
    const value = attached ?? args[next++];
    // `dump --svg --map` has left out the file. One that is really called so can be typed `--svg=--map`.
    const isLeftOut = value === undefined || (attached === undefined && value.startsWith("--") && names.has(value));
    if (isLeftOut) throw new UsageError(`${flag} needs a value: ${flag} ${specs[name].value}`);
    spelledOut.push(`--${name}=${value}`);
  };
  const takeLong = (word: string): void => {
    const [flag, attached] = word.split(/=(.*)/s) as [string, string?];
    const name = nameOf(flag, word);
    if (specs[name].value !== undefined) takeValue(name, flag, attached);
    else if (attached === undefined) spelledOut.push(`--${name}`);
    else throw new UsageError(`${flag} takes no value, but got ${quoteText(attached)}`);
  };
  const takeLetters = (word: string): void => {
    // Read as letters, `-disk` could quietly mean something else.
    if (names.has(`-${word}`)) throw new UsageError(`unknown option ${word}; did you mean -${word}?`);
    const letters = [...word.slice(1)];
    for (const [index, letter] of letters.entries()) {
      const name = nameOf(`-${letter}`, word);
      if (specs[name].value !== undefined) {
        return takeValue(name, `-${letter}`, letters.slice(index + 1).join("") || undefined);
      }
      spelledOut.push(`--${name}`);
    }
  };

  while (next < args.length) {
    const word = args[next++];
    if (word === "--") break;
    if (word.startsWith("--") || specs[names.get(word.split("=")[0]) ?? ""]?.oneDash) takeLong(word);
    else if (word.startsWith("-") && word !== "-") takeLetters(word);
    else {
      operands.push(word);
      if (endAtOperand) break;
    }
  }
  return { spelledOut, operands: operands.concat(args.slice(next)) };
}

/** An option's value as a whole number in a range. `1e6`, `0x10`, `1_000` and `1,000` are read too. */
export function wholeNumber(flag: string, text: string, lowest: number, highest: number): number {
  const digits = /^-?\d{1,3}([_,]\d{3})+$/.test(text) ? text.replace(/[_,]/g, "") : text;
  const value = /^(-?\d+(e\d+)?|0x[\da-f]+)$/i.test(digits) ? Number(digits) : NaN;
  if (value >= lowest && value <= highest) return value;
  throw new UsageError(`${flag} takes a whole number from ${lowest} to ${highest}, not ${quoteText(text)}`);
}

/** An option's value as one of a few words. */
export function oneOf<Choice extends string>(flag: string, text: string, choices: readonly Choice[]): Choice {
  const choice = choices.find((candidate) => candidate === text);
  if (choice !== undefined) return choice;
  throw new UsageError(`${flag} takes one of ${choices.join(", ")}, not ${quoteText(text)}`);
}
