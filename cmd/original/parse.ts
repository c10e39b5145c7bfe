// The original's flags. They are words with one dash (`-cp`, `-rs`), which an option parser would read as letters.
import { escapeText, quoteText } from "../../lib/support/text.ts";
import { UsageError } from "../frame/failure.ts";
import { type OptionSpecs, type OptionValues, parseOptions, wholeNumber } from "../frame/options.ts";
import { didYouMean } from "../frame/suggest.ts";
import { DISK_OPTION } from "../host/image_file.ts";
import { quotePath } from "../host/windows.ts";
import { RUN_OPTIONS } from "../running/options.ts";

interface Flag {
  readonly values: readonly string[];
  readonly help: string;
}

/** The first seven are carried out in this order, however they are typed. */
const FLAGS = {
  "-f": { values: [], help: "format: make an empty disk" },
  "-r": { values: ["NAME"], help: "remove a file" },
  "-cp": { values: ["HOST", "NAME"], help: "copy a file in" },
  "-D": { values: [], help: "dump the disk" },
  "-l": { values: [], help: "list the root directory" },
  "-p": { values: ["NAME"], help: "print a file" },
  "-x": { values: ["PROGRAM"], help: 'run a program; quote it with its arguments: -x "cat f"' },
  "-rs": { values: ["SEED"], help: "as --seed" },
  "-d": { values: ["FLAGS"], help: "as --trace" },
  "-s": { values: [], help: "step through the program, one instruction at a time (nachos debug does far more)" },
  "-ci": { values: ["FILE"], help: "take the console's input from a file" },
  "-co": { values: ["FILE"], help: "send the console's output to a file" },
  "-m": { values: ["N"], help: "use the image DISK_N" },
  "-u": { values: [], help: "show this usage" },
  "-z": { values: [], help: "show the version" },
} as const satisfies Record<string, Flag>;

const NO_NETWORK = "this Nachos has no network; let programs talk through pipes, as in nachos shell -c 'a | b'";
const RETIRED: Readonly<Record<string, string>> = {
  "-n": NO_NETWORK,
  "-N": NO_NETWORK,
  "-K": "the kernel's tests are in nachos selftest",
  "-C": "to try the console, use nachos shell -c cat",
};

const LONG_OPTIONS = { ...DISK_OPTION, ...RUN_OPTIONS } as const;

export interface OriginalLine {
  /** The values of each use of a flag, in written order. */
  readonly uses: { readonly [Name in keyof typeof FLAGS]: string[][] };
  /** The long options, with -rs, -d and -m folded in. */
  readonly options: OptionValues<typeof LONG_OPTIONS>;
}

export function parseOriginalLine(args: readonly string[]): OriginalLine {
  const uses = Object.fromEntries(Object.keys(FLAGS).map((name) => [name, [] as string[][]])) as OriginalLine["uses"];
  const longWords: string[] = [];
  for (let next = 0; next < args.length;) {
    const word = ["--help", "-h"].includes(args[next]) ? "-u" : args[next] === "--version" ? "-z" : args[next];
    next++;
    if (word.startsWith("--")) {
      const takesValue = (LONG_OPTIONS as OptionSpecs)[word.slice(2)]?.value !== undefined;
      longWords.push(word, ...args.slice(next, next += takesValue ? 1 : 0));
      continue;
    }
    if (!Object.hasOwn(FLAGS, word)) throw unknownWord(word, uses["-x"].at(-1)?.[0]);
    const name = word as keyof typeof FLAGS;
    const values = args.slice(next, next += FLAGS[name].values.length);
    if (next > args.length) throw new UsageError(`${name} needs more: ${[name, ...FLAGS[name].values].join(" ")}`);
    uses[name].push(values);
  }
  for (const [seed] of uses["-rs"]) longWords.push(`--seed=${seed}`);
  if (uses["-d"].length > 0) longWords.push(`--trace=${uses["-d"].flat().join("")}`);
  for (const [id] of uses["-m"]) longWords.unshift(`--disk=DISK_${wholeNumber("-m", id, 0, 2 ** 31 - 1)}`);
  return { uses, options: parseOptions(LONG_OPTIONS, longWords).options };
}

function unknownWord(word: string, program: string | undefined): UsageError {
  if (Object.hasOwn(RETIRED, word)) return new UsageError(`${word}: ${RETIRED[word]}`);
  if (word.startsWith("-")) {
    return new UsageError(`unknown flag ${escapeText(word)}${didYouMean(word, Object.keys(FLAGS))}`);
  }
  const hint = program === undefined ? "" : `; -x takes one word, so write -x ${quoteText(`${program} ${word}`)}`;
  return new UsageError(`unexpected word ${quotePath(word)}${hint}`);
}

export function originalUsage(): string {
  const rows = Object.entries(FLAGS).map(([name, { values, help }]) =>
    `  ${[name, ...values].join(" ").padEnd(15)}${help}`
  );
  return [
    "Usage: nachos FLAG...",
    "",
    "The flags of the original Nachos. The first seven are carried out in this order, however they are typed.",
    "",
    ...rows,
    "",
    "-r, -cp, -p and -x may repeat; several programs run side by side. The options of nachos run work too.",
    "For the other commands, see nachos --help.",
  ].join("\n");
}
