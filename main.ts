// The `nachos` program. cmd/commands.ts lists what it can do.
import { denoIsTooOld } from "./cmd/frame/version.ts";

const refusal = import.meta.url.endsWith(".ts") ? denoIsTooOld(Deno.version.deno) : undefined;
if (refusal !== undefined) {
  console.error(`nachos: ${refusal}`);
  Deno.exit(1);
}

// Only now, since an older Deno fails as soon as it loads the rest.
const { dispatch } = await import("./cmd/frame/dispatch.ts");

// An explicit exit, because a pending read of the terminal or a wait for a lock would keep the process alive.
Deno.exit(await dispatch(Deno.execPath(), Deno.args));
