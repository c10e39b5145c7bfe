// Damages C programs at random and compiles them. The result must be a program, or a CompileError about the source.

import { assert } from "@std/assert";
import { Random } from "../../lib/support/random.ts";
import { compile, CompileError } from "../../mod.ts";
import { languagePrograms } from "../testing/c_programs.ts";
import { mutateText } from "../testing/mutate.ts";
import type { SoakPart } from "./part.ts";

const CASES_PER_SEED = 20;

/** A word is often swapped for one of its own kind, so that the damage gets past the parser to the later passes. */
const KINDS = [
  "+ - * / % & | ^ << >> < > <= >= == != && || = += /= <<= , ?",
  "int char short unsigned long _Bool void float double struct union enum",
  "static extern const volatile typedef register inline",
  "0 1 2 31 32 255 32767 32768 65536 2147483647 0x80000000 4294967295 99999999999 1.5 1e300f -1ULL 'a' \"\"",
  "if while switch return sizeof for do else case default break continue goto",
  "( ) [ ] { } ; : . -> ... ++ -- ! ~ __attribute__ __typeof__ _Generic __builtin_va_arg",
].map((words) => words.split(" "));

function swapAlike(text: string, random: Random): string {
  const words = text.match(/\w+|\s+|[-+*/%&|^<>=!]+|[^]/g)!;
  for (let count = 1 + random.below(3); count > 0;) {
    const at = random.below(words.length);
    const nearbyNames = () => words.slice(Math.max(0, at - 60), at + 60).filter((word) => /^[a-z]/i.test(word));
    if (!/^[-+*/%&|^<>=!\w]/.test(words[at])) continue;
    const kind = /^\d/.test(words[at]) ? KINDS[3] : KINDS.find((kind) => kind.includes(words[at]));
    words[at] = random.pick(kind ?? nearbyNames());
    count--;
  }
  return words.join("");
}

function moveLines(text: string, random: Random): string {
  const lines = text.split("\n");
  for (let count = 1 + random.below(3); count > 0; count--) {
    const at = random.below(lines.length);
    const moved = random.below(2) ? lines.splice(at, 1) : [lines[at]];
    if (random.below(3)) lines.splice(Math.max(0, at + random.below(9) - 4), 0, ...moved);
  }
  return lines.join("\n");
}

/** Compiles `count` damaged programs, and gives how many of them were still correct. */
export function fuzzCompiler(seed: number, count: number): number {
  const random = new Random(seed);
  const programs = [...languagePrograms().values()];
  const damage = [swapAlike, swapAlike, moveLines, (text: string) => mutateText(text, random, KINDS.flat())];
  let compiled = 0;
  for (let index = 0; index < count; index++) {
    const files = random.pick(programs);
    const text = random.pick(damage)(files["main.c"], random);
    try {
      compile({ ...files, "main.c": text });
      compiled++;
    } catch (error) {
      // An error in the compiler's own assembly text is the compiler's fault.
      if (!(error instanceof CompileError) || error.file?.includes("assembly")) {
        throw new Error(`the compiler fails on this:\n${text}`, { cause: error });
      }
      assert(!/\p{Cc}|undefined'|\[object/u.test(error.message), `not a plain line: ${error.message}`);
    }
  }
  return compiled;
}

export const compilerFuzz: SoakPart = {
  name: "compiler",
  defaultCount: 50_000,
  run(seed) {
    fuzzCompiler(seed, CASES_PER_SEED);
    return CASES_PER_SEED;
  },
};
