import type { Sources } from "./protocol.ts";

/** A lab's folder also holds its handout, and the types for other editors. */
export function isSource(path: string): boolean {
  return /(?<!\.d)\.(ts|js|c|h|S|s)$/.test(path);
}

/** What the command line would read from the same folder, in its order. */
export function submissionOf(files: Sources): Sources {
  return Object.fromEntries(
    Object.entries(files).filter(([path]) => isSource(path)).sort(([a], [b]) => a < b ? -1 : 1),
  );
}

/** The file that a program is named after. */
export function fileWithMain(files: Sources): string | undefined {
  return Object.keys(files).find((name) => !name.endsWith(".h") && /\bmain\s*[(:]/.test(files[name]));
}
