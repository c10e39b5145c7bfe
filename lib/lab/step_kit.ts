// The kit that one step's check works with.
import type { Disk } from "../api/disk.ts";
import { run, type RunResult } from "../api/run.ts";
import type { Turns } from "../explore/turns.ts";
import { type Parts, standardParts } from "../kernel/parts.ts";
import { blame, Failed } from "./blame.ts";
import type { Kit, KitRunOptions, SearchOptions, World } from "./check_types.ts";
import { areAlike, contrast } from "./compare.ts";
import type { Step } from "./format.ts";
import { shortened } from "./interleaving.ts";
import type { Log } from "./log.ts";
import type { Complaint, StepFailure } from "./marks.ts";
import { givenPrograms, labProgram } from "./programs.ts";
import { textOf } from "./read_lab.ts";
import { searchSchedules } from "./search.ts";
import { LabError } from "./shapes.ts";
import type { Submission } from "./submission.ts";
import { BareWorld, type Deed } from "./world.ts";

const DEFAULT_RUNS = 200;
/** How much is shown of what was done. */
const FIRST_LINES = 4, LAST_LINES = 16, LAST_LINES_OF_REPLAY = 1000;

/** Narrows a step to one of its cases, and that to one schedule. */
export interface Replay {
  readonly case?: number;
  readonly schedule?: string;
}

/** Its members are bound, so a check may take them apart. */
export class StepKit implements Kit {
  readonly notes: string[] = [];
  /** That of the first case that failed. */
  failure: StepFailure | undefined;
  cases = 0;
  #doing: string | readonly string[] | undefined;
  #complaint: Failed | undefined;

  constructor(readonly step: Step, readonly submission: Submission, readonly log: Log, readonly replay: Replay) {}

  readonly case = (title: string, body: () => void): void =>
    this.#numbered(title, () => this.attempt(body, this.step.maxWork));

  readonly search = (title: string, scenario: (world: World) => void, options: SearchOptions = {}): void => {
    const { runs = DEFAULT_RUNS, betweenStatements = true } = options, { submission, step } = this;
    const run = (turns: Turns, maxWork: number, deeds?: Deed[]): StepFailure | undefined =>
      this.attempt(() => {
        const world = new BareWorld(turns, this.fail, deeds);
        if (betweenStatements || deeds) {
          submission.monitor.onPoint = (site) => world.pointBefore(site, betweenStatements);
        }
        this.log.clear();
        scenario(world);
      }, maxWork);
    this.#numbered(title, () => {
      const name = `${submission.lab.name} ${step.name} ${this.cases}`;
      return searchSchedules({ name, runs, run, schedule: this.replay.schedule, maxWork: step.maxWork }, submission);
    });
  };

  readonly parts = (): Partial<Parts> => this.submission.parts();

  readonly load = <Export>(file: string, name?: string): Export => this.submission.load(file, name);

  readonly program = (...paths: string[]): Uint8Array => labProgram(this.submission.lab, paths);

  readonly text = (path: string): string => {
    const text = textOf(this.submission.lab.files, path);
    if (text === undefined) throw new LabError(`the lab has no file ${path}`);
    return text;
  };

  readonly run = (disk: Disk, argv: readonly string[], options: KitRunOptions = {}): RunResult => {
    const { monitor, lab } = this.submission, { onPoint } = monitor;
    const parts = { ...options.parts ?? this.parts() };
    if (options.betweenStatements) {
      const { synchronization = standardParts().synchronization } = parts;
      parts.synchronization = (scheduler) => {
        monitor.onPoint = () => scheduler.step();
        return synchronization(scheduler);
      };
    }
    try {
      return run(disk, argv, { ...options, parts, programs: { ...givenPrograms(lab), ...options.programs } });
    } finally {
      monitor.onPoint = onPoint;
    }
  };

  readonly doing = (did: string | readonly string[]): void => {
    this.#doing = did;
  };

  readonly within = <Result>(statements: number, body: () => Result): Result =>
    this.submission.monitor.within(statements, body);

  readonly spend = (statements: number): void => this.submission.monitor.spend(statements);

  readonly fail = (complaint: Complaint, cause?: unknown): never => {
    throw this.#complaint ??= new Failed(complaint, cause);
  };

  readonly equal = (did: string, got: unknown, expected: unknown, hint?: string): void => {
    if (!areAlike(got, expected)) this.fail({ did, ...contrast(got, expected), ...hint && { hint } });
  };

  readonly note = (line: string): void => {
    this.notes.push(line);
  };

  /** Runs code that calls the student's, and gives what went wrong. */
  attempt(body: () => void, maxWork: number): StepFailure | undefined {
    const { monitor } = this.submission;
    monitor.begin(maxWork);
    this.#doing = this.#complaint = undefined;
    let thrown: unknown;
    try {
      body();
      if (this.#complaint === undefined && monitor.mistake === undefined) return undefined;
    } catch (error) {
      if (error instanceof LabError) throw error;
      thrown = error;
    }
    return {
      ...this.#doing !== undefined && { did: [this.#doing].flat().join("\n") },
      ...blame(this.#complaint ?? thrown, this.submission),
    };
  }

  #numbered(title: string, judge: () => StepFailure | undefined): void {
    const number = ++this.cases;
    if (this.failure !== undefined || number !== (this.replay.case ?? number)) return;
    const failure = judge();
    if (failure === undefined) return;
    const last = this.replay.case === undefined ? LAST_LINES : LAST_LINES_OF_REPLAY;
    const did = failure.did && shortened(failure.did.split("\n"), FIRST_LINES, last, "lines", (line) => [line]);
    throw new Failed(this.failure = { case: number, title, ...failure, ...did && { did: did.join("\n") } });
  }
}
