// One run of a sweep, as the sweep itself makes it, and as a scout does.
import { crc32 } from "../fs/format/checksum.ts";
import type { Progress } from "../kernel/kernel.ts";
import { NachosError } from "../support/errors.ts";
import type { Steps } from "../support/steps.ts";
import { Capture } from "./capture.ts";
import type { Disk } from "./disk.ts";
import { type Pacing, runInSteps, type RunOptions } from "./run.ts";
import type { Scout } from "./scouts.ts";
import { keyOf, type Observed, type SweepCase } from "./sweep_groups.ts";

/** A scout hands over no longer output, and remembers no more groups. */
const MOST_BYTES = 64 * 1024, MOST_KEYS = 100_000;

export class SweepRuns {
  /** What a run finds on the disk if it has written nothing. */
  #untouched: Aftermath | undefined;

  constructor(readonly disk: Disk, readonly argv: readonly string[], readonly options: RunOptions) {}

  *observe(which: SweepCase, pacing: Pacing | undefined): Steps<Observed, Progress> {
    const { disk } = this, copy = disk.clone();
    const options = { ...this.options, ...which, snapshot: false, trace: undefined };
    const run = yield* runInSteps(copy, this.argv, options, pacing), { stats, leaks } = run.report;
    // Only the file system that was supplied can read its disk.
    if (options.parts?.fileSystem) return { ...run, damage: [...leaks], files: undefined, changes: () => [] };
    const { problems, files } = stats.diskWrites > 0
      ? yield* aftermathOn(copy)
      : this.#untouched ??= yield* aftermathOn(copy);
    return {
      ...run,
      damage: [...leaks, ...problems],
      files,
      changes: () => unlessDamaged(() => disk.diff(copy)) ?? [],
    };
  }
}

export interface SweepAnswer {
  readonly key: string;
  readonly diskWrites: number;
  /** What it takes to open a group. */
  readonly whole?: Pick<Observed, "report" | "damage" | "files"> & {
    readonly output: readonly [stdout: Uint8Array, stderr: Uint8Array];
    readonly changes: ReturnType<Observed["changes"]>;
  };
}

export function observedIn({ output, changes, ...rest }: NonNullable<SweepAnswer["whole"]>): Observed {
  const [stdout, stderr] = output.map((bytes) => {
    const capture = new Capture(Infinity);
    capture.add(bytes);
    return capture;
  });
  return { ...rest, stdout, stderr, changes: () => changes };
}

export class SweepScout implements Scout<SweepCase, SweepAnswer> {
  readonly #runs: SweepRuns;
  readonly #told = new Set<string>();

  constructor(disk: Disk, argv: readonly string[], options: RunOptions, readonly pacing?: Pacing) {
    this.#runs = new SweepRuns(disk, argv, options);
  }

  *run(which: SweepCase): Steps<SweepAnswer, Progress> {
    const run = yield* this.#runs.observe(which, this.pacing);
    const { report, damage, files, stdout, stderr } = run;
    const answer = { key: keyOf(run), diskWrites: report.stats.diskWrites };
    const isLong = [stdout, stderr].some(({ isCut, length }) => isCut || length > MOST_BYTES);
    if (isLong || this.#told.has(answer.key)) return answer;
    if (this.#told.size < MOST_KEYS) this.#told.add(answer.key);
    const output = [stdout.bytes(), stderr.bytes()] as const;
    return { ...answer, whole: { report, damage, files, output, changes: run.changes() } };
  }
}

interface Aftermath {
  readonly problems: readonly string[];
  readonly files: unknown;
}

function* aftermathOn(disk: Disk): Steps<Aftermath, Progress> {
  const problems = disk.check().map((problem) => problem.message);
  yield "running"; // On a large disk each of these looks takes a while.
  const files = unlessDamaged(() => fingerprint(disk));
  yield "running";
  return { problems, files };
}

/** Stands for a disk's files, so that a sweep need not keep a disk for each group. */
function fingerprint(disk: Disk): unknown {
  const entries = [{ ...disk.stat("/"), path: "/" }, ...disk.readDir("/", { recursive: true })];
  return entries.map((
    { path, kind, size, protection, links },
  ) => [path, protection, links, kind === "file" && [size, crc32(disk.readFile(path))]]);
}

/** The files of a damaged disk may be out of reach. The damage itself is reported. */
function unlessDamaged<T>(look: () => T): T | undefined {
  try {
    return look();
  } catch (error) {
    if (!(error instanceof NachosError)) throw error;
    return undefined;
  }
}
