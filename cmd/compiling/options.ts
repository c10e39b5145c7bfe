// The options of `nachos cc`. They are GCC's, so that a Makefile needs only CC="nachos cc".
import { escapeText, quoteText } from "../../lib/support/text.ts";
import type { BuildOptions } from "../../lib/userland/build.ts";
import { UsageError } from "../frame/failure.ts";
import type { OptionValues } from "../frame/options.ts";

export const COMPILER_OPTIONS = {
  o: { value: "OUT", help: "the file to write, or - for standard output (default: a.out)" },
  c: { help: "only compile and assemble, to the object file NAME.o" },
  S: { help: "only compile, to assembly in NAME.s" },
  E: { help: "only preprocess, to standard output" },
  I: { value: "DIR", repeat: true, help: "look for headers in DIR too" },
  D: { value: "NAME[=VALUE]", repeat: true, help: "define a macro; without a value, as 1" },
  U: { value: "NAME", repeat: true, help: "remove a macro" },
  include: { value: "FILE", repeat: true, oneDash: true, help: "read a header before each source file" },
  std: { value: "NAME", oneDash: true, help: "the standard that the macros name, as in -std=c99" },
  O: { value: "LEVEL", help: "-O0 keeps variables in memory and calls as calls; every other level is the default" },
  g: { help: "record lines, variables and types, for backtraces and debuggers" },
  elf: { value: "FILE", help: "also write the program as an ELF file, for GDB" },
  W: { value: "NAME", repeat: true, help: "-Wall, -Wextra, -Werror, -WNAME or -Wno-NAME" },
  w: { help: "give no warnings" },
  l: { value: "NAME", repeat: true, help: "link what is needed of libNAME.a; -lm and -lc are built in" },
  L: { value: "DIR", repeat: true, help: "look for libraries in DIR" },
  MD: { oneDash: true, help: "also write a rule for make, with the headers read, to NAME.d (or -MMD)" },
  M: { oneDash: true, help: "only write that rule, to standard output (or -MM)" },
  MF: { value: "FILE", oneDash: true, help: "write the rule there" },
  MT: { value: "TARGET", repeat: true, oneDash: true, help: "name the rule's target" },
  MP: { oneDash: true, help: "add an empty rule for each header" },
  f: { value: "NAME", repeat: true, help: "-fsyntax-only writes nothing; hints such as -fno-builtin are accepted" },
  m: { value: "NAME", repeat: true, help: "accepted if true of this machine, as -mips1 and -msoft-float are" },
  run: { help: "run the program on a throw-away system disk, with the options below; implies -g" },
} as const;

export type CompilerFlags = OptionValues<typeof COMPILER_OPTIONS>;

/** GCC's other ways to say the same, and its flags that ask for what is so anyway. */
const SYNONYMS: readonly (readonly [RegExp, string | undefined])[] = [
  [/^-O$/, "-O1"],
  [/^-W$/, "-Wextra"],
  [/^-g([1-3]|gdb[1-3]?|dwarf(-[2-5])?)$/, "-g"],
  [/^-ansi$/, "-std=c89"],
  [/^--std(?==|$)/, "-std"],
  [/^-pedantic(-errors)?$/, "-Wpedantic"],
  [/^-MM(D?)$/, "-M$1"],
  [/^-(MF|MT)(?=[^=])/, "-$1="],
  [/^-(isystem|iquote|idirafter)/, "-I"],
  [/^-(g0|G\d+|EL|pipe|static|no-pie|nostdlib|nostartfiles|nodefaultlibs)$/, undefined],
];
const TAKES_NEXT_WORD = /^-([oIDUlL]|include|std|MF|MT)$/;

/** Rewrites a command line to the options above. */
export function plainWords(args: readonly string[]): string[] {
  const words: string[] = [];
  for (let index = 0; index < args.length; index++) {
    if (args[index] === "--") return [...words, ...args.slice(index)];
    const [pattern, synonym] = SYNONYMS.find(([pattern]) => pattern.test(args[index])) ?? [/^/, ""];
    if (args[index] === "-G") index++;
    else if (synonym !== undefined) {
      let word = args[index].replace(pattern, synonym);
      const hasValue = TAKES_NEXT_WORD.test(word) && index + 1 < args.length;
      // -D and -U act in order, so they go in one list.
      if (/^-U./.test(word) || (word === "-U" && hasValue)) word = `-D${UNDEFINE}${word.slice(2) || args[++index]}`;
      words.push(word);
      if (hasValue && !word.startsWith(`-D${UNDEFINE}`)) words.push(args[++index]);
    }
  }
  return words;
}

/** No word of a command line can hold it. */
const UNDEFINE = "\0";

/** Hints for GCC's optimizer and its messages, and what this compiler does in any case. */
const HARMLESS_FEATURES = new RegExp(
  "^((no-)?(builtin.*|common|freestanding|hosted|pic|PIC|pie|PIE|inline.*|omit-frame-pointer|strict-(aliasing|overflow)|" +
    "(function|data)-sections|stack-protector.*|(asynchronous-)?unwind-tables|unroll-.*loops|lto.*|tree-.*|ident|" +
    "optimize-sibling-calls|delete-null-pointer-checks|diagnostics-.*|message-length=.*|max-errors=.*|visibility=.*|" +
    "fast-math|math-errno|fp-contract=.*)|wrapv|signed-char|no-unsigned-char|no-exceptions|permissive|syntax-only)$",
);
const TRUE_OF_MACHINE =
  /^(ips1|(arch|tune|cpu)=(mips1|r[23]000)|32|abi=32|[fg]p32|soft-float|no-(abicalls|gpopt|shared))$/;

/** What the flags ask of the compiler's stages. A flag that would change a program's meaning is never just dropped. */
export function compilerChoices(flags: CompilerFlags): Omit<BuildOptions, "readFile" | "onWarning"> {
  const refused = [
    ...flags.f.filter((name) => !HARMLESS_FEATURES.test(name)).map((name) => `-f${name}`),
    ...flags.m.filter((name) => !TRUE_OF_MACHINE.test(name)).map((name) => `-m${name}`),
  ].at(0);
  if (refused !== undefined) {
    const hint = refused.startsWith("-fsanitize") ? ", and run the program with --check" : "";
    throw new UsageError(`${escapeText(refused)} is not supported; leave it out${hint}`);
  }
  if (flags.O !== undefined && !/^([0-3sgz]|fast)$/.test(flags.O)) {
    throw new UsageError(`-O takes 0, 1, 2, 3 or s, not ${quoteText(flags.O)}`);
  }
  return {
    ...macrosOf(flags.D),
    includeDirectories: flags.I,
    forcedHeaders: flags.include,
    standard: flags.std,
    debugs: flags.g || flags.run,
    optimizes: flags.O !== "0",
    warnings: [...flags.W.map((name) => `-W${name}`), ...flags.w ? ["-w"] : []],
  };
}

function macrosOf(words: readonly string[]): Pick<BuildOptions, "defines" | "undefines"> {
  const defines = new Map<string, string>();
  const undefines: string[] = [];
  for (const word of words) {
    if (word.startsWith(UNDEFINE)) {
      const name = word.slice(1);
      if (!/^[A-Za-z_]\w*$/.test(name)) throw new UsageError(`-U takes NAME, not ${quoteText(name)}`);
      undefines.push(name);
      for (const defined of defines.keys()) if (defined.split("(")[0] === name) defines.delete(defined);
    } else {
      const [, name, value = "1"] = /^([A-Za-z_]\w*(?:\([^)]*\))?)(?:=(.*))?$/s.exec(word) ?? [];
      if (name === undefined) throw new UsageError(`-D takes NAME or NAME=VALUE, not ${quoteText(word)}`);
      defines.set(name, value);
    }
  }
  return { defines: Object.fromEntries(defines), undefines };
}
