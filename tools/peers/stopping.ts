// Long commands, each in a state where a signal is hard to hear. The tests check how they end; the benchmark, how soon.
import { Disk } from "../../mod.ts";
import { diskWith } from "../testing/guests.ts";
import type { Sandbox } from "../testing/sandbox.ts";

const PROGRAMS = {
  spin: `int main(void) { Write("ready\\n", 6, 1); for (;;); }`,
  refused: `int main(void) { Write("ready\\n", 6, 1); while (Open("missing", RO) < 0); }`,
  yes: `int main(void) { for (;;) puts("y"); }`,
  reader: `int main(void) { char c; Write("ready\\n", 6, 1); return Read(&c, 1, 0); }`,
  writer: `char data[12 << 20];
    int main(void) { Create("f", 6); int id = Open("f", RW); Write("ready\\n", 6, 1); for (;;) Write(data, sizeof data, id); }`,
  quick: `int main(void) { return 0; }`,
};

export interface Situation {
  /** For the host's sh. It must `exec` nachos. Standard input stays open, and the two outputs are not read. */
  readonly script: string;
  /** Whether the command has got to where the signal is to find it. `seconds` have passed since its start. */
  isThere(box: Sandbox, seconds: number): boolean;
  /** Whether it winds up with 130, rather than ending as a killed program does. */
  readonly windsUp?: boolean;
}

const sizeOf = (box: Sandbox, name: string): number =>
  box.list().includes(name) ? Deno.statSync(box.path(name)).size : 0;
const hasWritten = (box: Sandbox): boolean => sizeOf(box, "out") > 0;
/** Nothing shows that a command has stalled. On a slow machine the signal comes earlier, and has to work there too. */
const afterAWhile = (_: Sandbox, seconds: number): boolean => seconds > 1;
const hasDraft = (box: Sandbox): boolean => box.list().some((name) => name.endsWith(".nachos-new"));

export const SITUATIONS: Readonly<Record<string, Situation>> = {
  "a run that computes": { script: "exec nachos run spin > out", isThere: hasWritten, windsUp: true },
  "a run of failing calls": { script: "exec nachos run refused > out", isThere: hasWritten, windsUp: true },
  "a run that waits for input": { script: "exec nachos run reader > out", isThere: hasWritten, windsUp: true },
  "a run in one long Write": { script: "exec nachos run --disk big writer > out", isThere: hasWritten, windsUp: true },
  "a run whose reader has stalled": { script: "exec nachos run yes", isThere: afterAWhile },
  "a trace whose reader has stalled": { script: "exec nachos run --trace m spin", isThere: afterAWhile },
  "a timeline in a stalled named pipe": {
    script: "mkfifo pipe; exec 3<> pipe; exec nachos run --timeline pipe yes > /dev/null",
    isThere: afterAWhile,
  },
  "a run with its output closed": { script: "exec nachos run spin >&-", isThere: afterAWhile },
  "a sweep of endless runs": { script: "exec nachos sweep refused", isThere: afterAWhile },
  "a sweep that waits for input": { script: "exec nachos sweep reader", isThere: afterAWhile },
  "selftest": { script: "exec nachos selftest > out", isThere: hasWritten },
  "cc": { script: "exec nachos cc slow.c", isThere: afterAWhile },
  "get, whose reader has stalled": { script: "exec nachos get --disk big data -", isThere: afterAWhile },
  "dump, whose reader has stalled": { script: "exec nachos --disk big -D", isThere: afterAWhile },
  "a dump after a change": { script: "exec nachos --disk big -cp slow.c f -D", isThere: afterAWhile },
  "put, waiting for input": { script: "exec nachos put - f", isThere: afterAWhile },
  "put, with its draft half written": { script: "exec nachos put --disk big slow.c f", isThere: hasDraft },
  "mkfs --from, likewise": { script: "exec nachos mkfs big --size 64M --from tree", isThere: hasDraft },
};

/** Gives what lays out the files that the situations use. */
export function makeFiles(): (box: Sandbox) => void {
  const small = diskWith(PROGRAMS), big = Disk.format({ size: "64M" });
  const data = new Uint8Array(24 << 20).fill(1);
  big.writeFile("data", data);
  big.writeFile("writer", small.readFile("writer"));
  const functions = Array.from(
    { length: 60_000 },
    (_, n) => `int f${n}(int a) { while (a % ${n + 2}) a++; return a; }`,
  );
  const files = { "DISK_0": small.bytes(), "big": big.bytes(), "tree/data": data, "slow.c": functions.join("\n") };
  return (box) => Object.entries(files).forEach(([name, contents]) => box.write(name, contents));
}

export interface Stopped {
  /** As a shell gives it. */
  readonly status: number;
  readonly milliseconds: number;
  readonly stdout: string;
  readonly stderr: string;
}

/** `folder` holds the executable. One that outlasts `patienceMs` is killed, and so has status 137. */
export async function stop(
  folder: string,
  box: Sandbox,
  { script, isThere }: Situation,
  signal: Deno.Signal,
  patienceMs: number,
): Promise<Stopped> {
  const child = new Deno.Command("sh", {
    args: ["-c", script],
    cwd: box.folder,
    env: { PATH: `${folder}:${Deno.env.get("PATH")}`, NACHOS_DISK: "" },
    stdin: "piped",
    stdout: "piped",
    stderr: "piped",
  }).spawn();
  let ended = false;
  const status = child.status.finally(() => ended = true);
  for (const start = performance.now(); !ended && !isThere(box, (performance.now() - start) / 1000);) {
    await new Promise((resolve) => setTimeout(resolve, 1));
  }
  const signalledAt = performance.now();
  if (!ended) child.kill(signal);
  const watchdog = setTimeout(() => child.kill("SIGKILL"), patienceMs);
  const { code } = await status;
  const milliseconds = performance.now() - signalledAt;
  clearTimeout(watchdog);
  await child.stdin.close();
  const [stdout, stderr] = await Promise.all([child.stdout, child.stderr].map((stream) => new Response(stream).text()));
  return { status: code, milliseconds, stdout, stderr };
}
