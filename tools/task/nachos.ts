// `deno task nachos`. A task starts in the project's folder, but the user means the one that they are in.
Deno.chdir(Deno.env.get("INIT_CWD") ?? ".");
await import("../../main.ts");
