// The system: the shell and the utilities, compiled from their sources and stored in /bin like any other program.

import type { AnyVolume } from "../image/open.ts";
import { equalBytes } from "../support/bytes.ts";
import { SystemError } from "../support/errno.ts";
import { compiledProgram, PROGRAM_NAMES } from "./compiled_programs.ts";

const SHELL = "/bin/sh";
/** The name that course handouts use. */
const SHELL_LINK = "/bin/myShell";
const PROTECTION = 7;
const SYSTEM_PROGRAMS = PROGRAM_NAMES.filter((name) => name.startsWith("bin/"));

const compiled = new Map<string, Uint8Array>();

/** One of PROGRAM_NAMES. The bytes are shared, and must not be changed. */
export function bundledProgram(name: string): Uint8Array {
  if (!compiled.has(name)) compiled.set(name, compiledProgram(name));
  return compiled.get(name)!;
}

/** The shell and the utilities by path, for the `programs` of a run whose disk cannot be trusted to hold them. */
export function systemPrograms(): Record<string, Uint8Array> {
  const programs = Object.fromEntries(SYSTEM_PROGRAMS.map((name) => [`/${name}`, bundledProgram(name).slice()]));
  return { ...programs, [SHELL_LINK]: programs[SHELL] };
}

/**
 * Adds what is missing from /bin and replaces what differs, all or nothing. Other files there stay.
 * Gives the paths that it wrote.
 */
export function installSystem(volume: AnyVolume): string[] {
  try {
    return volume.atomically(() => refresh(volume));
  } catch (error) {
    if (!(error instanceof SystemError) || error.code !== "ENOSPC") throw error;
    const needed = Math.floor(SYSTEM_PROGRAMS.reduce((sum, name) => sum + bundledProgram(name).length, 0) / 1024);
    throw new SystemError(
      "ENOSPC",
      `disk full: the system takes over ${needed} KiB; remove files, or make a larger disk with mkfs --size`,
    );
  }
}

function refresh(volume: AnyVolume): string[] {
  const stale = SYSTEM_PROGRAMS.map((name) => ({ path: `/${name}`, program: bundledProgram(name) }))
    .filter(({ path, program }) => !holds(volume, path, program));
  const paths = stale.map(({ path }) => path);
  const relink = paths.includes(SHELL) || !isSameFile(volume, SHELL, SHELL_LINK);
  if (relink) paths.push(SHELL_LINK);

  if (!volume.exists("/bin")) volume.mkdir("/bin");
  if (volume.stat("/bin").kind !== "directory") throw inTheWay("/bin", "ENOTDIR", "a file");
  // All the old files go first, so that a refresh needs no more room than the new ones take.
  for (const path of paths.filter((path) => volume.exists(path))) {
    if (volume.stat(path).kind === "directory") throw inTheWay(path, "EISDIR", "a directory");
    volume.remove(path);
  }
  for (const { path, program } of stale) volume.writeFile(path, program, PROTECTION);
  if (relink) volume.link(SHELL, SHELL_LINK);
  return paths;
}

function holds(volume: AnyVolume, path: string, program: Uint8Array): boolean {
  if (!volume.exists(path)) return false;
  const { kind, protection } = volume.stat(path);
  return kind === "file" && protection === PROTECTION && equalBytes(volume.readFile(path), program);
}

function isSameFile(volume: AnyVolume, path: string, other: string): boolean {
  return volume.exists(other) && volume.stat(path).number === volume.stat(other).number;
}

function inTheWay(path: string, code: SystemError["code"], kind: string): SystemError {
  return new SystemError(code, `${path} is ${kind}; move it out of the way with nachos mv`);
}
