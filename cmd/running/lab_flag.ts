import type { LoadedLab } from "../lab/booting.ts";

/** The flags, with what `--lab` comes to. Without it, nothing of the labs is loaded. */
export async function withLab<Flags extends { lab?: string; disk?: string }>(
  flags: Flags,
): Promise<Flags & Partial<LoadedLab>> {
  if (flags.lab === undefined) return flags;
  return { ...flags, ...await (await import("../lab/booting.ts")).loadLab(flags.lab, flags.disk) };
}
