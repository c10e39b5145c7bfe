import { basename, extname } from "@std/path";
import { type Driver, isAssembly, normalizePath } from "../lib/cc/driver.ts";
import { printTokens } from "../lib/cc/preprocessor/print.ts";
import { CompileError } from "../lib/cc/source/diagnostics.ts";
import { bytesOf, SourceFile } from "../lib/cc/source/source_file.ts";
import { quoteText } from "../lib/support/text.ts";
import { build, makeDriver } from "../lib/userland/build.ts";
import { defineCommand } from "./frame/command.ts";
import { UsageError } from "./frame/failure.ts";
import { HostError } from "./host/errors.ts";
import { readHostFile, readStandardInput } from "./host/files.ts";
import { printError } from "./host/output.ts";
import { writeResult } from "./host/program_file.ts";

export const command = defineCommand({
  usage: "FILE...",
  description: `Compiles .c and .S files and links them into one NOFF program, with the C library. Start code of your
    own, or a syscall.h of your own, takes the place of the built-in one. The file - is C on standard input.`,
  examples: [
    "nachos cc hello.c -o hello",
    "nachos cc -I ../userprog -I ../lib start.S halt.c -o halt  # with a course's own files",
  ],
  options: {
    o: { value: "OUT", help: "the file to write, or - for standard output (default: a.out)" },
    I: { value: "DIR", repeat: true, help: "look for headers in DIR too" },
    D: { value: "NAME[=VALUE]", repeat: true, help: "define a macro; without a value, as 1" },
    E: { help: "only preprocess, to standard output" },
    S: { help: "only compile, to assembly in NAME.s" },
    g: { help: "keep the names of functions and variables, for objdump and traces" },
  },
  operands: [1, Infinity],
  async run(options, paths) {
    const filesRead: string[] = [];
    const driver = makeDriver({
      readFile(path) {
        if (!isFile(path)) return undefined;
        filesRead.push(path);
        return readHostFile(path);
      },
      includeDirectories: options.I,
      defines: Object.fromEntries(options.D.map(parseDefine)),
      onWarning: ({ message, excerpt }) => printError(`${message}\n${excerpt}`),
    });
    checkOutput(options, paths);
    const files = paths.map(openSource);
    filesRead.push(...paths);
    try {
      for (const [path, bytes] of outputsOf(driver, files, options)) await writeResult(path, bytes, filesRead);
    } catch (error) {
      if (!(error instanceof CompileError)) throw error;
      printError(error.excerpt === undefined ? `nachos cc: ${error.message}` : `${error.message}\n${error.excerpt}`);
      return 1;
    }
  },
});

interface Stages {
  readonly o?: string;
  readonly E: boolean;
  readonly S: boolean;
  readonly g: boolean;
}

/** Everything is made before anything is written, so a failure leaves no file behind. */
function outputsOf(driver: Driver, files: readonly SourceFile[], { o, E, S, g }: Stages): [string, Uint8Array][] {
  if (E) return [[o ?? "-", bytesOf(files.map((file) => printTokens(driver.preprocess(file))).join(""))]];
  if (!S) return [[o ?? "a.out", build(driver, files, g)]];
  return files.map((
    file,
  ) => [o ?? `${stemOf(file.name)}.s`, bytesOf(driver.toAssembly(file, driver.preprocess(file)))]);
}

function checkOutput({ o, E, S }: Stages, paths: readonly string[]): void {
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
  if (!/\.[chs]$/i.test(path)) throw new HostError(path, "is not a .c or .S file; give every source file at once");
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
