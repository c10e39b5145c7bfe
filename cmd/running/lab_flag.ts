import { UsageError } from "../frame/failure.ts";
import type { LoadedLab } from "../lab/booting.ts";

/** The flags, with what `--lab` comes to. Without it, nothing of the labs is loaded. */
export async function withLab<Flags extends { lab?: string; disk?: string; scheduler?: string; pager?: string }>(
  flags: Flags,
): Promise<Flags & Partial<LoadedLab>> {
  if (flags.lab === undefined) return flags;
  // The bundler follows this import, but Deno does not look ahead, so no other command downloads the loader's packages.
  const { loadLab }: typeof import("../lab/booting.ts") = await import("../lab/booting.ts" as string);
  const loaded = await loadLab(flags.lab, flags.disk);
  for (const part of ["scheduler", "pager"] as const) {
    if (flags[part] === undefined || loaded.labOptions.parts?.[part] === undefined) continue;
    throw new UsageError(`--lab brings its own ${part}; leave out either --lab or --${part}`);
  }
  return { ...flags, ...loaded };
}
