// Chooses where @std comes from: JSR where it resolves, else the adapters in offline/.
// Run as a program, it prints the Deno flag that makes that choice.
import { fileURLToPath, pathToFileURL } from "node:url";

const PROBE_TIMEOUT_MS = 20_000;
const CONFIG = fileURLToPath(new URL("../deno.json", import.meta.url));
const OFFLINE_MAP = fileURLToPath(new URL("offline/import_map.json", import.meta.url));
/** Between them they import all of @std that the command does, and little else. */
const PROBED = ["../cmd/frame/options.ts", "../cmd/host/replace.ts"].map((path) =>
  fileURLToPath(new URL(path, import.meta.url))
);

async function jsrResolves(): Promise<boolean> {
  const probe = new Deno.Command(Deno.execPath(), {
    args: ["cache", "--quiet", `--config=${CONFIG}`, ...PROBED],
    stdin: "null",
    signal: AbortSignal.timeout(PROBE_TIMEOUT_MS),
  });
  return (await probe.output()).success;
}

function isOffline(): boolean {
  return import.meta.resolve("@std/path") === new URL("offline/path.ts", import.meta.url).href;
}

/** The flag that makes a child process take @std from where this one does. */
export function inheritedImportsFlag(): string {
  return isOffline() ? `--import-map=${OFFLINE_MAP}` : `--config=${CONFIG}`;
}

/** The same as the entries of an import map, which may lie in any folder. */
export function inheritedImports(): Record<string, string> {
  const path = isOffline() ? OFFLINE_MAP : CONFIG;
  const entries = Object.entries<string>(JSON.parse(Deno.readTextFileSync(path)).imports);
  // Only in deno.json does a package's entry stand for its sub-paths too.
  return Object.fromEntries(
    entries.flatMap(([name, target]) =>
      target.startsWith("jsr:")
        ? [[name, target], [`${name}/`, `${target.replace("jsr:", "jsr:/")}/`]]
        : [[name, new URL(target, pathToFileURL(path)).href]]
    ),
  );
}

export async function jsrIsUsed(): Promise<boolean> {
  if (Deno.env.get("NACHOS_OFFLINE") === "1") return false;
  if (await jsrResolves()) return true;
  console.error("nachos: JSR cannot be reached; using the offline @std adapters (NACHOS_OFFLINE=1 skips the attempt)");
  return false;
}

// The flag to give `deno run`, `test`, `check`, `bundle` or `compile`.
if (import.meta.main) console.log(await jsrIsUsed() ? `--config=${CONFIG}` : `--import-map=${OFFLINE_MAP}`);
