// Replacing a file all at once: write a draft beside it, sync the draft, rename it.
//
// The draft has a fixed name and is locked while in use. So two commands that create the same image take turns, and
// the draft that a kill -9 leaves behind is cleared away by the next command that writes that image.
import { basename, dirname, join, resolve } from "@std/path";
import { hostError, unlessMissing } from "./errors.ts";
import { lockAt, lockDeadline } from "./lock.ts";
import { writeAll } from "./output.ts";

/** Leaves room for the rest of the draft's name within the 255 bytes that hosts allow. */
const DRAFT_STEM_LENGTH = 60;
const DRAFT_SUFFIX = ".nachos-new";
/** An image is written in pieces of this size. Larger ones are slower, as the host must find larger runs of memory. */
const PIECE_BYTES = 64 * 1024;

export function isDraftName(name: string): boolean {
  return name.startsWith(".") && name.endsWith(DRAFT_SUFFIX);
}

/** `old` describes the file to replace, which the caller has locked. Without it, gives false if there is a file. */
export async function replaceFile(path: string, bytes: Uint8Array, old: Deno.FileInfo | undefined): Promise<boolean> {
  try {
    const target = followLinks(path);
    const stem = [...basename(target)].slice(0, DRAFT_STEM_LENGTH).join("");
    const draftPath = join(dirname(target), `.${stem}${DRAFT_SUFFIX}`);
    const draft = await openDraft(draftPath);
    let renamed = false;
    try {
      if (old === undefined && unlessMissing(() => Deno.statSync(target)) !== undefined) return false;
      if (old !== undefined) copyPermissions(old, draftPath);
      writeSparsely(draft, bytes);
      draft.syncSync();
      Deno.renameSync(draftPath, target);
      renamed = true;
    } finally {
      if (!renamed) Deno.removeSync(draftPath);
      draft.close();
    }
    syncDirectory(dirname(target));
    return true;
  } catch (error) {
    throw hostError(path, "write", error);
  }
}

/** Where a write to `path` lands, also through a symbolic link whose target does not exist yet. */
function followLinks(path: string): string {
  const real = unlessMissing(() => Deno.realPathSync(path));
  if (real !== undefined) return real;
  const folder = Deno.realPathSync(dirname(path));
  if (unlessMissing(() => Deno.lstatSync(path))?.isSymlink) {
    return followLinks(resolve(folder, Deno.readLinkSync(path)));
  }
  if (path === "" || path.endsWith("/")) throw new Deno.errors.NotFound("No such file or directory");
  return join(folder, basename(path));
}

async function openDraft(path: string): Promise<Deno.FsFile> {
  for (const deadline = lockDeadline();;) {
    try {
      const draft = Deno.openSync(path, { write: true, createNew: true });
      if (await lockAt(path, draft, true, deadline)) return draft;
    } catch (error) {
      if (!(error instanceof Deno.errors.AlreadyExists)) throw error;
      await removeAbandonedDraft(path, deadline);
    }
  }
}

async function removeAbandonedDraft(path: string, deadline: number): Promise<void> {
  if (unlessMissing(() => Deno.lstatSync(path))?.isFile === false) return Deno.removeSync(path);
  const draft = unlessMissing(() => Deno.openSync(path));
  if (draft === undefined || !await lockAt(path, draft, true, deadline)) return;
  try {
    Deno.removeSync(path);
  } finally {
    draft.close();
  }
}

/** A new disk is mostly zeros. Left as holes, they take the host neither space nor time. */
function writeSparsely(file: Deno.FsFile, bytes: Uint8Array): void {
  for (let offset = 0; offset < bytes.length; offset += PIECE_BYTES) {
    const piece = bytes.subarray(offset, offset + PIECE_BYTES);
    if (piece.length === PIECE_BYTES && isAllZeros(piece)) file.seekSync(piece.length, Deno.SeekMode.Current);
    else writeAll(file, piece);
  }
  file.truncateSync(bytes.length);
}

function isAllZeros(piece: Uint8Array): boolean {
  const words = new Int32Array(piece.buffer, piece.byteOffset, piece.length / 4);
  for (let index = 0; index < words.length; index++) if (words[index] !== 0) return false;
  return true;
}

function copyPermissions(old: Deno.FileInfo, path: string): void {
  if (Deno.build.os === "windows" || old.mode === null) return;
  // Only root may give a file away, and some file systems have no modes. Neither should stop the write.
  ifHostAllows(() => Deno.chownSync(path, null, old.gid));
  ifHostAllows(() => Deno.chownSync(path, old.uid, null));
  ifHostAllows(() => Deno.chmodSync(path, old.mode! & 0o7777));
}

/** Makes the rename itself durable. Windows and some network file systems cannot. */
function syncDirectory(path: string): void {
  ifHostAllows(() => {
    const directory = Deno.openSync(path);
    try {
      directory.syncSync();
    } finally {
      directory.close();
    }
  });
}

function ifHostAllows(action: () => void): void {
  try {
    action();
  } catch {
    return;
  }
}
