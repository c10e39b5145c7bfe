// The `nachos` program. cmd/commands.ts lists what it can do.
import { dispatch } from "./cmd/frame/dispatch.ts";

// An explicit exit, because a pending read of the terminal or a wait for a lock would keep the process alive.
Deno.exit(await dispatch(Deno.execPath(), Deno.args));
