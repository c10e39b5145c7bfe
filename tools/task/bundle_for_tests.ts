// `deno task test` starts `nachos` hundreds of times. This bundles it once, as the executable has it, with the system
// and the C library compiled, and prints the bundle's path. Without that, the tests start it from source. The import map
// that it leaves beside the bundle spares each file of tests the same compiling.
import { ensureDirSync } from "@std/fs";
import { join } from "@std/path";
import { unlessMissing } from "../../cmd/host/errors.ts";
import { WORKERS } from "../../cmd/host/workers.ts";
import { bundleProgram, PROJECT_ROOT } from "../build/executable.ts";

const folder = join(PROJECT_ROOT, "dist", "for-tests");
unlessMissing(() => Deno.removeSync(folder, { recursive: true }));
ensureDirSync(folder);
console.log(bundleProgram(join(PROJECT_ROOT, "main.ts"), WORKERS, folder)[0]);
