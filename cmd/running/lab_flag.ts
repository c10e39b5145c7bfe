import type { LoadedLab } from "../lab/booting.ts";

/** The flags, with what `--lab` comes to. Without it, nothing of the labs is loaded. */
export async function withLab<Flags extends { lab?: string; disk?: string }>(
  flags: Flags,
): Promise<Flags & Partial<LoadedLab>> {
  if (flags.lab === undefined) return flags;
  // The bundler follows this import, but Deno does not look ahead, so no other command downloads the loader's packages.
  const { loadLab }: typeof import("../lab/booting.ts") = await import("../lab/booting.ts" as string);
  return { ...flags, ...await loadLab(flags.lab, flags.disk) };
}
