// `deno task test` starts `nachos` hundreds of times. This compiles the system and the C library once for all of those,
// as the executable has them, and prints the flag that puts them in place. Tests of the library still compile afresh.
import { ensureDirSync } from "@std/fs";
import { join } from "@std/path";
import { PROJECT_ROOT } from "../build/executable.ts";
import { precompiledImportsFlag } from "../build/precompiled.ts";

const folder = join(PROJECT_ROOT, "dist", "for-tests");
ensureDirSync(folder);
console.log(precompiledImportsFlag(folder));
