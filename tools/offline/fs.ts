// Stands in for the parts of @std/fs in use, where JSR cannot be reached.
import { basename, join } from "node:path";

export function ensureDirSync(path: string): void {
  Deno.mkdirSync(path, { recursive: true });
}

export function existsSync(path: string): boolean {
  try {
    Deno.statSync(path);
    return true;
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return false;
    throw error;
  }
}

export function copySync(from: string, to: string): void {
  if (!Deno.statSync(from).isDirectory) return Deno.copyFileSync(from, to);
  ensureDirSync(to);
  for (const { name } of Deno.readDirSync(from)) copySync(join(from, name), join(to, name));
}

interface WalkOptions {
  includeDirs?: boolean;
  exts?: string[];
  skip?: RegExp[];
}

export function* walkSync(root: string, options: WalkOptions = {}): Generator<Deno.DirEntry & { path: string }> {
  const { includeDirs = true, exts, skip = [] } = options;
  const skipped = (path: string): boolean => skip.some((pattern) => pattern.test(path));
  const wanted = (path: string): boolean => !skipped(path) && (exts?.some((end) => path.endsWith(end)) ?? true);
  if (includeDirs && wanted(root)) {
    yield { path: join(root), name: basename(root), isFile: false, isDirectory: true, isSymlink: false };
  }
  if (skipped(root)) return;
  for (const entry of Deno.readDirSync(root)) {
    const path = join(root, entry.name);
    if (entry.isDirectory) yield* walkSync(path, options);
    else if (wanted(path)) yield { ...entry, path };
  }
}
