// Labs and submissions, from the host's folders.
import { join, resolve } from "@std/path";
import { BUILT_IN_LABS } from "../../lib/lab/catalog.ts";
import type { Files, Lab } from "../../lib/lab/format.ts";
import { MANIFEST, MARKER, readLab, textOf } from "../../lib/lab/read_lab.ts";
import { LabError } from "../../lib/lab/shapes.ts";
import { describeSize } from "../../lib/support/bytes.ts";
import { choicesFor } from "../../lib/support/spelling.ts";
import { UsageError } from "../frame/failure.ts";
import { HostError, onHost } from "../host/errors.ts";
import { isPlainFile, readHostFile } from "../host/files.ts";
import { quotePath, showPath } from "../host/windows.ts";

const MOST_ENTRIES = 2000;
const MOST_BYTES = { lab: 64 * 1024 * 1024, submission: 2 * 1024 * 1024 };
export const SOURCE = /(?<!\.d)\.(ts|js|c|h|S|s)$/;

/** Symbolic links are left out: in a submission one could lead to any file of the teacher's. */
function readFolder(folder: string, kind: keyof typeof MOST_BYTES): Files {
  const files: [string, Uint8Array][] = [], waiting = [""];
  let entries = 0, bytes = 0;
  for (const prefix of waiting) {
    onHost(join(folder, prefix), "read", () => {
      for (const { name, isDirectory, isFile } of Deno.readDirSync(join(folder, prefix))) {
        if (name.startsWith(".") || name === "node_modules") continue;
        if (++entries > MOST_ENTRIES) throw new HostError(folder, `has over ${MOST_ENTRIES} files`);
        if (isDirectory) waiting.push(`${prefix}${name}/`);
        if (!isFile || (kind === "submission" && !SOURCE.test(name))) continue;
        const path = join(folder, prefix, name);
        refuseOver(bytes += Deno.statSync(path).size, folder, kind);
        files.push([prefix + name, readHostFile(path).slice()]);
      }
    });
  }
  return Object.fromEntries(files.sort(([a], [b]) => a < b ? -1 : 1));
}

function refuseOver(bytes: number, path: string, kind: keyof typeof MOST_BYTES): void {
  if (bytes <= MOST_BYTES[kind]) return;
  throw new HostError(path, `is too large: a ${kind} has at most ${describeSize(MOST_BYTES[kind])}`);
}

/** A folder; or, for a lab that asks for one source file, that file under any name. */
export function readSubmission(lab: Lab, path: string): Files {
  const { isFile, size } = onHost(path, "open", () => Deno.statSync(path));
  const parts = Object.values(lab.parts).map((place) => place.split("#")[0]);
  const [source, ...others] = new Set([...Object.values(lab.programs).flat(), ...parts]);
  if (!isFile) return unwrapped(readFolder(path, "submission"), [source, ...others]);
  if (source === undefined || others.length > 0) throw new HostError(path, "is not a folder");
  if (Deno.lstatSync(path).isSymlink) throw new HostError(path, "is a symbolic link");
  refuseOver(size, path, "submission");
  return { [source]: readHostFile(path).slice() };
}

/** An archive often unpacks into a folder of its own. That one is the submission, if no other has a wanted file. */
function unwrapped(files: Files, wanted: readonly string[]): Files {
  const prefixes = Object.keys(files).flatMap((path) =>
    wanted.filter((name) => `/${path}`.endsWith(`/${name}`)).map((name) => path.slice(0, -name.length))
  );
  const [prefix, ...others] = new Set(prefixes);
  if (!prefix || others.length > 0) return files;
  const inside = Object.entries(files).filter(([path]) => path.startsWith(prefix));
  return Object.fromEntries(inside.map(([path, contents]) => [path.slice(prefix.length), contents]));
}

export function isLab(word: string): boolean {
  return Object.hasOwn(BUILT_IN_LABS, word) || isPlainFile(join(word, MANIFEST));
}

/** A built-in lab's name, or the path of a lab's folder. `./shell` is the folder. */
export async function openLab(word: string): Promise<Lab> {
  if (Object.hasOwn(BUILT_IN_LABS, word)) return readLab((await BUILT_IN_LABS[word]()).default);
  if (!isLab(word)) {
    const choices = choicesFor(word, Object.keys(BUILT_IN_LABS));
    throw new UsageError(`${quotePath(word)} is no built-in lab, and no folder with a ${MANIFEST}${choices}`);
  }
  try {
    return readLab(readFolder(word, "lab"));
  } catch (error) {
    throw error instanceof LabError ? new LabError(`${showPath(word)}: ${error.message}`) : error;
  }
}

/** The lab that `nachos lab new` made this folder for. */
export function labOfWork(folder: string): Promise<Lab> {
  const path = join(folder, MARKER);
  onHost(folder, "open", () => Deno.statSync(folder));
  if (!isPlainFile(path)) {
    throw new UsageError(`${showPath(folder)} has no ${MARKER}; nachos lab new makes such folders`);
  }
  let lab: unknown;
  try {
    lab = JSON.parse(textOf({ path: readHostFile(path) }, "path")!)?.lab;
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
  }
  if (typeof lab !== "string") throw new HostError(path, `must be like { "lab": "filesys" }`);
  return openLab(Object.hasOwn(BUILT_IN_LABS, lab) ? lab : resolve(folder, lab));
}
