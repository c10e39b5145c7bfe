// deno task bench           every benchmark
// deno task bench NAME...   those named
import { join } from "@std/path";
import { PROJECT_ROOT } from "../build/executable.ts";
import { inheritedImportsFlag } from "../imports.ts";

/** Each is a program in this folder. */
const BENCHMARKS: Readonly<Record<string, string>> = {
  cpu: "programs built by GCC, against qemu-mipsel",
  kernel: "four programs at once, thrashing, and the interpreter alone",
  system: "booting in the library, and cp inside the guest",
  refusals: "system calls that fail, against the same calls when they succeed",
  exploring: "the runs that explore needs to find twenty classic bugs, against sweep",
  startup: "the executable's start, against an empty program",
  stopping: "how soon the executable ends after a signal, against half a second",
  image_tools: "mkfs and fsck, against e2fsprogs",
  compiler: "the C compiler, against GCC",
  debugger: "a step back after 50 million instructions, against one second",
};

/** In a process of its own, so that no benchmark warms the host up for the next. */
function runBenchmark(name: string): boolean {
  console.log(`\n${name}: ${BENCHMARKS[name]}`);
  const args = ["run", inheritedImportsFlag(), "-A", join(PROJECT_ROOT, "tools/bench", `${name}.ts`)];
  return new Deno.Command(Deno.execPath(), { args, stdout: "inherit", stderr: "inherit" }).outputSync().success;
}

const known = Object.keys(BENCHMARKS);
const unknown = Deno.args.find((name) => !known.includes(name));
if (unknown !== undefined) {
  console.error(`bench: there is no benchmark ${unknown}; there are ${known.join(", ")}`);
  Deno.exit(2);
}
Deno.exit((Deno.args.length > 0 ? Deno.args : known).map(runBenchmark).every(Boolean) ? 0 : 1);
