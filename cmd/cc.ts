import { CompileError, showDiagnostic, showErrors } from "../lib/cc/source/diagnostics.ts";
import { DEFAULT_SECTOR_COUNT, SECTOR_SIZE } from "../lib/fs/format/layout.ts";
import { spaceForFile } from "../lib/image/size.ts";
import { encodeText } from "../lib/support/text.ts";
import { makeDriver } from "../lib/userland/build.ts";
import { Inputs, isProgramPart } from "./compiling/inputs.ts";
import { COMPILER_OPTIONS, compilerChoices, type CompilerFlags, plainWords } from "./compiling/options.ts";
import { checkUsage, DEFAULT_OUTPUT, outputsOf } from "./compiling/outputs.ts";
import { type Command, defineCommand } from "./frame/command.ts";
import { reportFailure, type Statuses, UsageError, USUAL_STATUSES } from "./frame/failure.ts";
import { printError } from "./host/output.ts";
import { writeResult } from "./host/program_file.ts";
import { RUN_OPTIONS, RUN_STATUSES, type RunFlags } from "./running/options.ts";

export const command: Command = (name, args) => plainCommand(name, plainWords(args));

const plainCommand = defineCommand({
  usage: "FILE...",
  description: `Compiles .c and .S files and links them, with any .o and .a files and the C library, into one NOFF
    program. Start code of your own, or a syscall.h of your own, takes the place of the built-in one. The file - is C on
    standard input. With --run, the words after the files are the program's arguments, and the status is as for nachos
    run.`,
  examples: [
    "nachos cc -Wall hello.c -o hello",
    "nachos cc --run hello.c -- one two",
    "nachos cc -c list.c && nachos cc main.c list.o -o main",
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
    printError(showErrors(error, "nachos cc"));
    return failure;
  }
}

/** Writes what the flags ask for, and gives the first of it. */
async function compile(flags: CompilerFlags, paths: readonly string[]): Promise<Uint8Array | undefined> {
  checkUsage(flags, paths);
  const inputs = new Inputs();
  const driver = makeDriver({
    ...compilerChoices(flags),
    readFile: (path) => inputs.header(path),
    onWarning: (warning) => printError(showDiagnostic(warning)),
  });
  const outputs = outputsOf(driver, inputs, paths, flags);
  for (const [path, bytes] of outputs.slice(flags.run && flags.o === undefined ? 1 : 0)) {
    await writeResult(path, bytes, inputs.paths);
  }
  return outputs.at(0)?.[1];
}

async function compileAndRun(flags: CompilerFlags & RunFlags, words: readonly string[]): Promise<number> {
  const firstArgument = words.findIndex((word, index) => index > 0 && !isProgramPart(word));
  const paths = firstArgument < 0 ? words : words.slice(0, firstArgument);
  const [{ Disk }, { exitStatusOf, runSession }] = await Promise.all([
    import("../lib/api/disk.ts"),
    import("./running/session.ts"),
  ]);
  // Reading the debugging information from the simulated disk would take most of a short run's ticks.
  const supplied: Record<string, Uint8Array> = {};
  const prepare = async () => {
    // Once a file has been written, signals wait for a break, and compiling the system has none. So that comes first.
    if (flags.o !== undefined) Disk.format({ system: true });
    const program = supplied[DEFAULT_OUTPUT] = (await compile(flags, paths))!;
    // The program gets as much free space as on a new system disk, whatever its own size.
    const disk = Disk.format({ system: true, size: DEFAULT_SECTOR_COUNT * SECTOR_SIZE + spaceForFile(program.length) });
    disk.writeFile(DEFAULT_OUTPUT, program);
    return disk.bytes();
  };
  const argv = [DEFAULT_OUTPUT, ...words.slice(paths.length)].map(encodeText);
  return exitStatusOf(
    await runSession({ image: new Uint8Array(), programs: [argv], flags, prepare, supplied, otherInputs: paths }),
  );
}
