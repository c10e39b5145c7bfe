// Advisory locks on host files. The host drops a lock when its holder ends, even by kill -9.
import { HostError, unlessMissing } from "./errors.ts";
import { mayBeSameFile } from "./windows.ts";

const PATIENCE_MS = 2000;

/** The time at which a wait that starts now gives up. */
export function lockDeadline(): number {
  return Date.now() + PATIENCE_MS;
}

/**
 * Locks `file`, which was opened at `path`. Gives false, with the file closed, if the path names another file by then:
 * the holder we waited for replaced it, and the caller must open it again.
 */
export async function lockAt(path: string, file: Deno.FsFile, exclusive: boolean, deadline: number): Promise<boolean> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const timedOut = new Promise<false>((resolve) => {
    timer = setTimeout(resolve, Math.max(0, deadline - Date.now()), false);
  });
  const locked = await Promise.race([file.lock(exclusive).then(() => true), timedOut]).finally(() =>
    clearTimeout(timer)
  );
  const named = locked ? unlessMissing(() => Deno.statSync(path)) : undefined;
  if (named !== undefined && mayBeSameFile(named, file.statSync())) return true;
  if (!locked || Date.now() > deadline) {
    throw new HostError(path, "the image is in use by another command; try again when that has ended");
  }
  file.close();
  return false;
}
