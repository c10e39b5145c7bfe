// `nachos -f -cp prog prog1 -x prog1`: the command lines that course handouts print.
import { splitAtBlanks } from "../lib/kernel/process/arguments.ts";
import { decodeText, encodeText } from "../lib/support/text.ts";
import { machineFigures } from "../lib/trace/statistics.ts";
import { reportFailure, type Statuses, UsageError, USUAL_STATUSES } from "./frame/failure.ts";
import { VERSION } from "./frame/version.ts";
import { imagePath } from "./host/image_file.ts";
import { print, printError } from "./host/output.ts";
import { type OriginalLine, originalUsage, parseOriginalLine } from "./original/parse.ts";
import { withLab } from "./running/lab_flag.ts";
import { RUN_STATUSES } from "./running/options.ts";

/** Gives the exit status, and never throws. */
export function runOriginalFlags(args: readonly string[]): Promise<number> {
  const statuses = args.includes("-x") ? RUN_STATUSES : USUAL_STATUSES;
  return reportFailure("nachos", statuses, async () => {
    const line = await parse(args, statuses);
    const { uses } = line, options = await withLab(line.options), ownFileSystem = options.labOptions?.parts?.fileSystem;
    const has = (...names: (keyof typeof uses)[]): boolean => names.some((name) => uses[name].length > 0);
    if (has("-z")) print(`nachos ${VERSION}`);
    if (has("-u")) print(originalUsage());
    if (!has("-f", "-r", "-cp", "-D", "-l", "-p", "-x", "-z", "-u")) {
      throw new UsageError("nothing to do: add -x PROGRAM, or see the other flags with -u");
    }

    const path = imagePath(options.disk);
    const workOnImage = async (): Promise<void> => {
      if (has("-f", "-r", "-cp") && options.snapshot) {
        throw new UsageError("--snapshot leaves the image untouched, so it rules out -f, -r and -cp");
      }
      if (ownFileSystem !== undefined && has("-f", "-r", "-cp", "-D", "-l", "-p")) {
        return await (await import("./lab/original_flags.ts")).workOnOwnImage(path, uses, ownFileSystem);
      }
      if (has("-f", "-r", "-cp")) {
        await (await import("./original/edit.ts")).editImage(path, uses, (message) => printError(`nachos: ${message}`));
      }
      if (has("-D", "-l", "-p")) await (await import("./original/show.ts")).showImage(path, uses);
    };
    if (has("-x")) return await execute(path, { uses, options }, workOnImage);
    await workOnImage();
    if (has("-d", "-s")) printError("nachos: -d and -s watch a running program, so without -x they show nothing");
  });
}

async function parse(args: readonly string[], statuses: Statuses): Promise<OriginalLine> {
  try {
    return parseOriginalLine(args);
  } catch (error) {
    if (error instanceof UsageError) await statuses.onBadLine?.(args, error);
    throw error;
  }
}

async function execute(path: string, { uses, options }: OriginalLine, prepare: () => Promise<void>): Promise<number> {
  const [{ exitStatusOf, runSession }, { standInNotices }] = await Promise.all([
    import("./running/session.ts"),
    import("./original/stand_ins.ts"),
  ]);
  const programs = uses["-x"].map(([words]) => splitAtBlanks(encodeText(words)));
  const names = programs.flatMap((argv) => argv.slice(0, 1).map(decodeText));
  let midLine = false;
  const run = await runSession({
    onBoot: options.lab !== undefined
      ? undefined
      : (image) => standInNotices(image, names).forEach((notice) => printError(`nachos: ${notice}`)),
    onOutput: (bytes) => midLine = bytes.at(-1) !== 0x0a,
    image: path,
    programs,
    flags: options,
    prepare,
    otherInputs: uses["-cp"].map(([hostPath]) => hostPath),
    step: uses["-s"].length > 0,
    inputPath: uses["-ci"].at(-1)?.[0],
    outputPath: uses["-co"].at(-1)?.[0],
  });
  if (run.processes.length > 0) {
    if (midLine) print();
    print(["Machine halting!", "", ...machineFigures(run.stats), "Network I/O: packets received 0, sent 0"].join("\n"));
  }
  return exitStatusOf(run);
}
