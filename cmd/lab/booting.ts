// `--lab DIR`: a student's parts and programs, for a machine in this process. It has the loader's limits on what the
// code can name and reach, but no worker around it.
import { join } from "@std/path";
import { blankImage } from "../../lib/api/blank_image.ts";
import { Disk } from "../../lib/api/disk.ts";
import type { MachineOptions } from "../../lib/kernel/options.ts";
import type { Parts } from "../../lib/kernel/parts.ts";
import { blame } from "../../lib/lab/blame.ts";
import { givenPrograms, studentPrograms } from "../../lib/lab/programs.ts";
import { failureLines, harmless } from "../../lib/lab/report.ts";
import { Submission } from "../../lib/lab/submission.ts";
import { CodeError } from "../../lib/loader/code_error.ts";
import { hardenRealm } from "../../lib/loader/realm.ts";
import { PartError } from "../../lib/parts/part_error.ts";
import { NachosError } from "../../lib/support/errors.ts";
import { systemPrograms } from "../../lib/userland/system.ts";
import { explainFailuresWith } from "../frame/failure.ts";
import { HostError } from "../host/errors.ts";
import { isPlainFile } from "../host/files.ts";
import { createImage, readImage } from "../host/image_file.ts";
import { printError } from "../host/output.ts";
import { labOfWork, readSubmission } from "./folders.ts";

/** A session has no end, so the count of statements starts again whenever the host has had a turn. */
const STATEMENTS_AT_A_STRETCH = 500_000_000, RENEW_EVERY_MS = 100;

export interface LoadedLab {
  readonly disk: string | undefined;
  readonly labOptions: Pick<MachineOptions, "parts" | "programs">;
}

export async function loadLab(folder: string, disk: string | undefined): Promise<LoadedLab> {
  const lab = await labOfWork(folder), files = readSubmission(lab, folder);
  const submission = new Submission(lab, files, (text) => printError(text().split("\n").map(harmless).join("\n")));
  const explain = (error: unknown): string => failureLines(blame(error, submission)).join("\n");
  explainFailuresWith((error) => error instanceof PartError || error instanceof CodeError ? explain(error) : undefined);
  hardenRealm();
  submission.monitor.begin(STATEMENTS_AT_A_STRETCH);
  Deno.unrefTimer(+setInterval(() => submission.monitor.allow(STATEMENTS_AT_A_STRETCH), RENEW_EVERY_MS));

  const { programs, errors } = studentPrograms(lab, files), hasOwnLayout = lab.parts.fileSystem !== undefined;
  let parts: MachineOptions["parts"];
  try {
    for (const error of errors.values()) throw error;
    if (Object.keys(lab.parts).length > 0) parts = freshForEachRun(submission);
  } catch (error) {
    throw new NachosError("lab", explain(error));
  }
  return {
    disk: hasOwnLayout ? await ownDisk(disk ?? join(folder, "DISK")) : disk,
    labOptions: { parts, programs: { ...hasOwnLayout && systemPrograms(), ...givenPrograms(lab), ...programs } },
  };
}

/**
 * A sweep, a search and a step back each boot again, and what one run left in a module's variables must not reach the
 * next. A part's first argument belongs to its run, so a second one for the same part means that another has begun.
 */
function freshForEachRun(submission: Submission): Partial<Parts> {
  let parts = submission.parts();
  const firstArguments = new Map<string, unknown>();
  const maker = (name: keyof Parts) => (...given: unknown[]): unknown => {
    if ((firstArguments.get(name) ?? given[0]) !== given[0]) {
      firstArguments.clear();
      parts = submission.parts();
    }
    firstArguments.set(name, given[0]);
    return Reflect.apply(parts[name]!, undefined, given);
  };
  return Object.fromEntries(Object.keys(parts).map((name) => [name, maker(name as keyof Parts)]));
}

/** A student's file system formats what it does not know, so it never gets a disk that has files in our layout. */
async function ownDisk(path: string): Promise<string> {
  if (!isPlainFile(path)) await createImage(path, blankImage(), "nothing");
  else if (hasOurFiles(await readImage(path))) {
    throw new HostError(path, "has files that your file system would wipe out; leave out --disk");
  }
  return path;
}

function hasOurFiles(image: Uint8Array): boolean {
  try {
    return Disk.fromBytes(image).readDir("/").length > 0;
  } catch (error) {
    if (error instanceof NachosError) return false;
    throw error;
  }
}
