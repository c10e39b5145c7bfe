import { basename, extname } from "@std/path";
import { type Driver, isAssembly, normalizePath } from "../lib/cc/driver.ts";
import { printTokens } from "../lib/cc/preprocessor/print.ts";
import { CompileError } from "../lib/cc/source/diagnostics.ts";
import { bytesOf, SourceFile } from "../lib/cc/source/source_file.ts";
import { DEFAULT_SECTOR_COUNT, SECTOR_SIZE } from "../lib/fs/format/layout.ts";
import { spaceForFile } from "../lib/image/size.ts";
import { encodeText, quoteText } from "../lib/support/text.ts";
import { build, makeDriver } from "../lib/userland/build.ts";
import { defineCommand } from "./frame/command.ts";
import { reportFailure, type Statuses, UsageError, USUAL_STATUSES } from "./frame/failure.ts";
import type { OptionValues } from "./frame/options.ts";
import { HostError } from "./host/errors.ts";
import { readHostFile, readStandardInput } from "./host/files.ts";
import { printError } from "./host/output.ts";
import { writeResult } from "./host/program_file.ts";
import { RUN_OPTIONS, RUN_STATUSES, type RunFlags } from "./running/options.ts";

const COMPILER_OPTIONS = {
  o: { value: "OUT", help: "the file to write, or - for standard output (default: a.out)" },
  I: { value: "DIR", repeat: true, help: "look for headers in DIR too" },
  D: { value: "NAME[=VALUE]", repeat: true, help: "define a macro; without a value, as 1" },
  E: { help: "only preprocess, to standard output" },
  S: { help: "only compile, to assembly in NAME.s" },
  g: { help: "keep the names of functions and variables, for objdump and traces" },
  run: { help: "run the program on a throw-away system disk, with the options below" },
} as const;

type CompilerFlags = OptionValues<typeof COMPILER_OPTIONS>;

const DEFAULT_OUTPUT = "a.out";
const SOURCE_NAME = /\.[chs]$|^-$/i;

export const command = defineCommand({
  usage: "FILE...",
  description: `Compiles .c and .S files and links them into one NOFF program, with the C library. Start code of your
    own, or a syscall.h of your own, takes the place of the built-in one. The file - is C on standard input. With --run,
    the words after the source files are the program's arguments, and the status is as for nachos run.`,
  examples: [
    "nachos cc hello.c -o hello",
    "nachos cc --run hello.c -- one two",
    "nachos cc -I ../userprog -I ../lib start.S halt.c -o halt  # with a course's own files",
  ],
  options: { ...COMPILER_OPTIONS, ...RUN_OPTIONS },
  operands: [1, Infinity],
  run(flags, words) {
    if (flags.run) {
      return reportFailure(
        "nachos cc",
        RUN_STATUSES,
        () => showingErrors(RUN_STATUSES, () => compileAndRun(flags, words)),
      );
    }
    const runFlag = Object.keys(RUN_OPTIONS).find((name) => flags[name as keyof RunFlags]);
    if (runFlag !== undefined) throw new UsageError(`--${runFlag} needs --run`);
    return showingErrors(USUAL_STATUSES, async () => {
      await compile(flags, words);
      return 0;
    });
  },
});

/** A compiler's error is more than the usual one line: it shows the source too. */
async function showingErrors({ failure }: Statuses, body: () => Promise<number>): Promise<number> {
  try {
    return await body();
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    printError(error.excerpt === undefined ? `nachos cc: ${error.message}` : `${error.message}\n${error.excerpt}`);
    return failure;
  }
}

/** Writes what the flags ask for, and gives the first of it. */
async function compile(flags: CompilerFlags, paths: readonly string[]): Promise<Uint8Array> {
  checkUsage(flags, paths);
  const inputs = [...paths];
  const driver = makeDriver({
    readFile(path) {
      if (!isFile(path)) return undefined;
      inputs.push(path);
      return readHostFile(path);
    },
    includeDirectories: flags.I,
    defines: Object.fromEntries(flags.D.map(parseDefine)),
    onWarning: ({ message, excerpt }) => printError(`${message}\n${excerpt}`),
  });
  const outputs = outputsOf(driver, paths.map(openSource), flags);
  if (!flags.run || flags.o !== undefined) {
    for (const [path, bytes] of outputs) await writeResult(path, bytes, inputs);
  }
  return outputs[0][1];
}

async function compileAndRun(flags: CompilerFlags & RunFlags, words: readonly string[]): Promise<number> {
  const firstArgument = words.findIndex((word, index) => index > 0 && (word === "-" || !SOURCE_NAME.test(word)));
  const paths = firstArgument < 0 ? words : words.slice(0, firstArgument);
  const [{ Disk }, { exitStatusOf, runSession }] = await Promise.all([
    import("../lib/api/disk.ts"),
    import("./running/session.ts"),
  ]);
  const prepare = async () => {
    const program = await compile(flags, paths);
    // The program gets as much free space as on a new system disk, whatever its own size.
    const disk = Disk.format({ system: true, size: DEFAULT_SECTOR_COUNT * SECTOR_SIZE + spaceForFile(program.length) });
    disk.writeFile(DEFAULT_OUTPUT, program);
    return disk.bytes();
  };
  const argv = [DEFAULT_OUTPUT, ...words.slice(paths.length)].map(encodeText);
  return exitStatusOf(
    await runSession({ image: new Uint8Array(), programs: [argv], flags, prepare, otherInputs: paths }),
  );
}

/** Everything is made before anything is written, so a failure leaves no file behind. */
function outputsOf(
  driver: Driver,
  files: readonly SourceFile[],
  { o, E, S, g }: CompilerFlags,
): [string, Uint8Array][] {
  if (E) return [[o ?? "-", bytesOf(files.map((file) => printTokens(driver.preprocess(file))).join(""))]];
  if (!S) return [[o ?? DEFAULT_OUTPUT, build(driver, files, g)]];
  return files.map((file) => [o ?? `${stemOf(file.name)}.s`, bytesOf(driver.toAssembly(file))]);
}

function checkUsage({ o, E, S, run }: CompilerFlags, paths: readonly string[]): void {
  if (run && (E || S)) throw new UsageError("--run needs a whole program, so it cannot go with -E or -S");
  if (S && !E && paths.some(isAssembly)) throw new UsageError("-S takes C files; to preprocess assembly, use -E");
  if (S && !E && o !== undefined && paths.length > 1) throw new UsageError("-S with -o takes one file");
  if (o !== undefined && !E && (S ? /\.[ch]$/ : /\.[chsS]$/).test(o)) {
    throw new UsageError(`-o ${quoteText(o)} names a source file, which would be overwritten`);
  }
  const names = paths.map(normalizePath);
  const repeated = names.find((name, index) => names.indexOf(name) < index);
  if (repeated !== undefined) throw new UsageError(`${quoteText(repeated)} is given twice`);
}

function openSource(path: string): SourceFile {
  if (path === "-") return new SourceFile("<stdin>", readStandardInput());
  const contents = readHostFile(path);
  if (!SOURCE_NAME.test(path)) throw new HostError(path, "is not a .c or .S file; give every source file at once");
  return new SourceFile(path, contents);
}

function parseDefine(text: string): [name: string, value: string] {
  const [, name, value = "1"] = /^([A-Za-z_]\w*(?:\([^)]*\))?)(?:=(.*))?$/s.exec(text) ?? [];
  if (name === undefined) throw new UsageError(`-D takes NAME or NAME=VALUE, not ${quoteText(text)}`);
  return [name, value];
}

/** A header may be missing from any one directory, for whatever reason. */
function isFile(path: string): boolean {
  try {
    return Deno.statSync(path).isFile;
  } catch {
    return false;
  }
}

function stemOf(path: string): string {
  return basename(path, extname(path)).replace("<stdin>", "a");
}
