// What `nachos cc` makes of its inputs. Everything is made before anything is written, so a failure leaves no file.
import { basename, extname } from "@std/path";
import { type Driver, isAssembly, normalizePath } from "../../lib/cc/driver.ts";
import { encodeObject } from "../../lib/cc/objects/object_format.ts";
import { printTokens } from "../../lib/cc/preprocessor/print.ts";
import { compileEach } from "../../lib/cc/source/diagnostics.ts";
import { bytesOf, type SourceFile } from "../../lib/cc/source/source_file.ts";
import { encodeElf } from "../../lib/exe/elf_writer.ts";
import { encodeText } from "../../lib/support/text.ts";
import { linkProgram } from "../../lib/userland/build.ts";
import { UsageError } from "../frame/failure.ts";
import { quotePath } from "../host/windows.ts";
import { type Inputs, SOURCE_NAME } from "./inputs.ts";
import type { CompilerFlags } from "./options.ts";

export const DEFAULT_OUTPUT = "a.out";

export type Output = readonly [path: string, bytes: Uint8Array];

/** The flag that stops the work short of a program. The earliest stage wins. */
function stageOf({ M, E, f, S, c }: CompilerFlags): "-M" | "-E" | "-fsyntax-only" | "-S" | "-c" | undefined {
  return M ? "-M" : E ? "-E" : f.includes("syntax-only") ? "-fsyntax-only" : S ? "-S" : c ? "-c" : undefined;
}

export function checkUsage(flags: CompilerFlags, paths: readonly string[]): void {
  const { o, run, elf, MF, MD } = flags;
  const stage = stageOf(flags);
  if ((run || elf !== undefined) && stage) {
    throw new UsageError(`${run ? "--run" : "--elf"} needs a whole program, so it cannot go with ${stage}`);
  }
  if (stage === "-S" && paths.some(isAssembly)) {
    throw new UsageError("-S takes C files; to preprocess assembly, use -E");
  }
  if ((stage === "-S" || stage === "-c") && o !== undefined && paths.length > 1) {
    throw new UsageError(`${stage} with -o takes one file`);
  }
  if ((MF !== undefined || flags.MP || flags.MT.length > 0) && !MD && !flags.M) {
    throw new UsageError("-MF, -MP and -MT need -MD or -M");
  }
  for (const [flag, path] of [["-o", stage === "-E" ? undefined : o], ["-MF", MF], ["--elf", elf]]) {
    if (path !== undefined && (stage === "-S" ? /\.[ch]$/ : /\.[chsS]$/).test(path)) {
      throw new UsageError(`${flag} ${quotePath(path)} names a source file, which would be overwritten`);
    }
  }
  // A library may be named again, for linkers that read each only once.
  const names = paths.filter((path) => !path.endsWith(".a")).map(normalizePath);
  const repeated = names.find((name, index) => names.indexOf(name) < index);
  if (repeated !== undefined) throw new UsageError(`${quotePath(repeated)} is given twice`);
}

/** The program, if there is one, comes first. */
export function outputsOf(driver: Driver, inputs: Inputs, paths: readonly string[], flags: CompilerFlags): Output[] {
  const stage = stageOf(flags);
  const sources = new Map(
    paths.filter((path) => stage || SOURCE_NAME.test(path)).map((path) => [path, inputs.source(path)]),
  );
  const files = [...sources.values()];
  const each = (extension: string, make: (file: SourceFile) => Uint8Array) =>
    compileEach(files, (file): Output => [flags.o ?? stemOf(file.name) + extension, make(file)]);
  const preprocessed = () => compileEach(files, (file) => printTokens(driver.preprocess(file))).join("");

  let outputs: Output[] = [];
  if (stage === "-M") preprocessed();
  else if (stage === "-E") outputs = [[flags.o ?? "-", bytesOf(preprocessed())]];
  else if (stage === "-fsyntax-only") compileEach(files, (file) => driver.translate(file));
  else if (stage === "-S") outputs = each(".s", (file) => bytesOf(driver.toAssembly(file)));
  else if (stage === "-c") outputs = each(".o", (file) => encodeObject(driver.translate(file)));
  else {
    const units = compileEach(
      paths.filter((path) => !path.endsWith(".a")),
      (path) => sources.has(path) ? driver.translate(sources.get(path)!) : inputs.object(path),
    );
    const members = [
      ...paths.filter((path) => path.endsWith(".a")).flatMap((path) => inputs.archive(path)),
      ...flags.l.flatMap((name) => inputs.library(name, flags.L)),
    ];
    const program = linkProgram(units, { members, debugs: driver.options.debugs });
    outputs = [[flags.o ?? DEFAULT_OUTPUT, program.noff]];
    if (flags.elf !== undefined) outputs.push([flags.elf, encodeElf(program)]);
  }
  const twice = outputs.find(([path], index) => outputs.findIndex(([other]) => other === path) < index);
  if (twice) throw new UsageError(`two results would both be written to ${quotePath(twice[0])}`);
  return flags.M || flags.MD ? [...outputs, ...rulesForMake(driver, files, flags)] : outputs;
}

/** The built-in headers are no files, so `make` is never told of them. */
function rulesForMake(driver: Driver, files: readonly SourceFile[], flags: CompilerFlags): Output[] {
  const { o, M, E, MF, MT, MP } = flags;
  const texts = new Map<string, string>();
  for (const file of files) {
    const made = (M || E || o === "-" ? undefined : o) ?? `${stemOf(file.name)}.o`;
    const path = MF ?? (M ? o ?? "-" : `${made.slice(0, made.length - extname(made).length)}.d`);
    const headers = driver.headersOf(file).map(forMake);
    const needs = [...file.name === "<stdin>" ? [] : [forMake(file.name)], ...headers];
    const rules = [
      `${MT.join(" ") || forMake(made)}: ${needs.join(" ")}`,
      ...MP ? headers.map((name) => `${name}:`) : [],
    ];
    texts.set(path, `${texts.get(path) ?? ""}${rules.join("\n")}\n`);
  }
  return [...texts].map(([path, text]) => [path, encodeText(text)]);
}

function forMake(path: string): string {
  return path.replace(/[ \t#]/g, "\\$&").replaceAll("$", "$$$$");
}

function stemOf(path: string): string {
  return basename(path, extname(path)).replace("<stdin>", "a");
}
