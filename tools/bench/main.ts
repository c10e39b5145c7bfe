// deno task bench           every benchmark
// deno task bench NAME...   those named
import { join } from "@std/path";
import { inTemporaryFolder, PROJECT_ROOT } from "../build/executable.ts";
import { inheritedImportsFlag } from "../imports.ts";

/** Each is a program in this folder. */
const BENCHMARKS: Readonly<Record<string, string>> = {
  cpu: "programs built by GCC, against qemu-mipsel",
  kernel: "switching, thrashing and the interpreter alone, against the first release",
  system: "booting in the library, and cp inside the guest, against the first release",
  jobs: "sweep, explore and lab grade on two cores, against one",
  refusals: "system calls that fail, against the same calls when they succeed",
  exploring: "the runs that explore needs to find twenty classic bugs, against sweep",
  startup: "the executable's start, against an empty program",
  stopping: "how soon the executable ends after a signal, against half a second",
  image_tools: "mkfs and fsck, against e2fsprogs",
  compiler: "the C compiler, against GCC",
  page: "the web page's start in Chromium, against one second and an empty page",
  debugger: "a step back after 50 million instructions, against one second",
};

/** In a process of its own, so that no benchmark warms the host up for the next. */
function runBenchmark(name: string, folder: string): boolean {
  console.log(`\n${name}: ${BENCHMARKS[name]}`);
  const args = ["run", inheritedImportsFlag(), "-A", join(PROJECT_ROOT, "tools/bench", `${name}.ts`), folder];
  return new Deno.Command(Deno.execPath(), { args, stdout: "inherit", stderr: "inherit" }).outputSync().success;
}

const known = Object.keys(BENCHMARKS);
const unknown = Deno.args.find((name) => !known.includes(name));
if (unknown !== undefined) {
  console.error(`bench: there is no benchmark ${unknown}; there are ${known.join(", ")}`);
  Deno.exit(2);
}
const chosen = Deno.args.length > 0 ? Deno.args : known;
Deno.exit(inTemporaryFolder((folder) => chosen.map((name) => runBenchmark(name, folder))).every(Boolean) ? 0 : 1);
