// The files of a case: those that it begins with, and those that it must end with.
import type { Disk } from "../api/disk.ts";
import { SystemError } from "../support/errno.ts";
import { decodeText, encodeText, escapeText } from "../support/text.ts";
import type { Case, FileToFind, Lab } from "./format.ts";
import type { Complaint } from "./marks.ts";
import { mismatch } from "./patterns.ts";
import { LabError } from "./shapes.ts";

const plain = (path: string): string => `/${path}`.replace(/\/+/g, "/").replace(/(?<=.)\/$/, "");

export function putFile(disk: Disk, path: string, contents: string | Uint8Array, mode?: number): void {
  disk.mkdir(plain(path).replace(/[^/]*$/, ""), { recursive: true });
  disk.writeFile(plain(path), typeof contents === "string" ? encodeText(contents) : contents, { mode });
}

export function makeFiles(disk: Disk, files: Case["files"] = {}, lab: Lab): void {
  for (const [path, file] of Object.entries(files)) {
    const { text = "", from, mode } = typeof file === "string" ? { text: file } : file;
    try {
      if (!path.endsWith("/")) putFile(disk, path, from === undefined ? text : lab.files[from], mode);
      else disk.mkdir(plain(path), { recursive: true });
      if (mode !== undefined) disk.chmod(plain(path), mode);
    } catch (error) {
      if (!(error instanceof SystemError)) throw error;
      throw new LabError(`a case's file ${escapeText(path)} cannot be made: ${error.message}`);
    }
  }
}

/** The first way in which the disk is not as the case wants it. */
export function wrongFile(disk: Disk, before: Disk, { after = {}, nothingElse }: Case): Complaint | undefined {
  for (const [path, wanted] of Object.entries(after)) {
    const complaint = judge(disk, plain(path), path.endsWith("/") ? "directory" : "file", wanted);
    if (complaint !== undefined) return complaint;
  }
  const named = Object.keys(after).map(plain);
  const isNamed = (path: string): boolean => named.some((name) => name === path || name.startsWith(`${path}/`));
  const stray = nothingElse ? before.diff(disk).find(({ path }) => !isNamed(path)) : undefined;
  return stray && { expected: "no other file changes", got: `${escapeText(stray.path)}: ${stray.change}` };
}

function judge(disk: Disk, path: string, kind: string, wanted: FileToFind): Complaint | undefined {
  const status = disk.exists(path) ? disk.stat(path) : undefined;
  if (wanted === null) return status && { expected: `there is no ${path}`, got: `it is there, as a ${status.kind}` };
  if (status?.kind !== kind) {
    return { expected: `${path} is a ${kind}`, got: status ? `it is a ${status.kind}` : "it is not there" };
  }
  const { text, mode = status.protection, links = status.links } = typeof wanted === "string"
    ? { text: wanted }
    : wanted;
  if (mode !== status.protection) return { expected: `${path} has the mode ${mode}`, got: `${status.protection}` };
  if (links !== status.links) return { expected: `${path} has ${links} names`, got: `${status.links}` };
  return text === undefined || kind !== "file" ? undefined : mismatch(path, decodeText(disk.readFile(path)), text);
}
