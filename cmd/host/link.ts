import { unlessMissing } from "./errors.ts";

/** Gives a file another name, in place of whatever had it. Where the host has no hard link for that, it copies. */
export function linkOrCopy(existing: string, path: string): void {
  unlessMissing(() => Deno.removeSync(path));
  try {
    Deno.linkSync(existing, path);
  } catch {
    Deno.copyFileSync(existing, path);
  }
}
