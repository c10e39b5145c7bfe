// Replacing a file all at once: write a draft beside it, sync the draft, rename it.
//
// The draft has a fixed name and is locked while in use. So two commands that create the same image take turns, and
// the draft that a kill -9 leaves behind is cleared away by the next command that writes that image. After a signal
// that can be caught, none is left.
import { basename, dirname, join, resolve } from "@std/path";
import { hostError, unlessMissing } from "./errors.ts";
import { lockAt, lockDeadline } from "./lock.ts";
import { writeAll } from "./outbox.ts";
import { attending, exitAsKilled, hearSignals, type StopSignal } from "./signals.ts";
import { mustCloseToRename } from "./windows.ts";

/** Leaves room for the rest of the draft's name within the 255 bytes that hosts allow. */
const DRAFT_STEM_LENGTH = 60;
const DRAFT_SUFFIX = ".nachos-new";
/** An image is written in pieces of this size. Larger ones are slower, as the host must find larger runs of memory. */
const PIECE_BYTES = 64 * 1024;
/** Ample time to get a lock that nobody holds. */
const FREE_LOCK_MS = 200;
const BYTES_BETWEEN_BREAKS = 16 * 1024 * 1024;

export function isDraftName(name: string): boolean {
  return name.startsWith(".") && name.endsWith(DRAFT_SUFFIX);
}

/**
 * `old` describes the file to replace, which the caller has locked, and `closeOld` lets go of it. Without `old`, gives
 * false if there is a file.
 */
export async function replaceFile(
  path: string,
  bytes: Uint8Array,
  old: Deno.FileInfo | undefined,
  closeOld?: () => void,
): Promise<boolean> {
  try {
    const target = followLinks(path);
    const stem = [...basename(target)].slice(0, DRAFT_STEM_LENGTH).join("");
    const draftPath = join(dirname(target), `.${stem}${DRAFT_SUFFIX}`);
    const replaced = await withDraft(draftPath, async (draft) => {
      if (old === undefined && unlessMissing(() => Deno.statSync(target)) !== undefined) return false;
      if (old !== undefined) copyPermissions(old, draftPath);
      await writeSparsely(draft, bytes);
      await Promise.all([draft.sync(), hearSignals()]);
      renameOver(() => Deno.renameSync(draftPath, target), closeOld);
      return true;
    });
    if (replaced) syncDirectory(dirname(target));
    return replaced;
  } catch (error) {
    throw hostError(path, "write", error);
  }
}

/**
 * The lock is let go only where the host refuses to rename over an open file. There a command that gets in between has
 * it open too, so the rename fails, and nobody's change is lost.
 */
export function renameOver(rename: () => void, closeOld: (() => void) | undefined, os?: string): void {
  try {
    rename();
  } catch (error) {
    if (closeOld === undefined || !mustCloseToRename(error, os)) throw error;
    closeOld();
    rename();
  }
}

/** Removes the draft unless `use` gives true, which says that it has been renamed. A signal removes it too. */
function withDraft(path: string, use: (draft: Deno.FsFile) => Promise<boolean>): Promise<boolean> {
  let isOurs = false;
  let signalled: StopSignal | undefined;
  const onSignal = (signal: StopSignal): void => {
    signalled = signal;
    // A draft that is not locked yet may be another command's. If it is ours, the lock is about to come.
    if (isOurs) leave(signal);
    else setTimeout(leave, FREE_LOCK_MS, signal);
  };
  const leave = (signal: StopSignal): void => {
    if (isOurs) ifHostAllows(() => Deno.removeSync(path));
    exitAsKilled(signal);
  };
  return attending(onSignal, async () => {
    const draft = await openDraft(path);
    isOurs = true;
    if (signalled !== undefined) leave(signalled);
    let renamed = false;
    try {
      return renamed = await use(draft);
    } finally {
      isOurs = false;
      if (!renamed) Deno.removeSync(path);
      draft.close();
    }
  });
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
async function writeSparsely(file: Deno.FsFile, bytes: Uint8Array): Promise<void> {
  for (let offset = 0; offset < bytes.length; offset += PIECE_BYTES) {
    if (offset > 0 && offset % BYTES_BETWEEN_BREAKS === 0) await hearSignals();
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
