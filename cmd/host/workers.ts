/** The modules that workers start with, by their paths in the project. The build has to be told of each. */
export const WORKERS = ["cmd/lab/worker.ts", "cmd/running/scout_worker.ts"] as const;

/** A worker that has no permission at all. */
export function startWorker(path: typeof WORKERS[number]): Worker {
  // In the executable, the modules that load on demand all lie beside main.js.
  const url = new URL(
    import.meta.url.endsWith(".ts") ? `../../${path}` : path.replace(/\.ts$/, ".js"),
    import.meta.url,
  );
  return new Worker(url, { type: "module", deno: { permissions: "none" } } as WorkerOptions);
}
