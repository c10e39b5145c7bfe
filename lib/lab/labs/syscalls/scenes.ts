// A scene is a small C program. It runs on the kernel's own handlers and then on the student's, and each thread must
// get the same results from its calls. So no scene may have a result that depends on the schedule.
import { compile, Disk, type Kit, run, type RunEvent, type RunResult } from "nachos/lab";
import { Bounds } from "./bounds.ts";

const SHOWN_LINES = 14, SHOWN_CHARACTERS = 60;
const MAX_TICKS = 200_000_000;
const STDIN = "one\ntwo\n";

/** `PAUSE` is far longer than any thread needs to get to where it waits. */
const PRELUDE = `#include <nachos.h>
#define NOTHING ((char *)0)
#define WILD ((char *)0x700000)
#define PAUSE Sleep(2000000)
char buffer[256];
int info[5], ids[2], a, b, c, i;`;

export interface Scene {
  /** The body of `main`. */
  readonly main: string;
  /** The body of the function `second`, for `ThreadFork`. */
  readonly second?: string;
  /** The bodies of other programs, by name. */
  readonly programs?: Readonly<Record<string, string>>;
  /** Whether every file must have been closed by the end. */
  readonly closesAll?: boolean;
  readonly ownJoin?: boolean;
}

type Return = Extract<RunEvent, { type: "return" }>;

function newDisk(): Disk {
  const disk = Disk.format({ size: 32 * 1024 });
  disk.writeTextFile("f", "0123456789");
  disk.writeTextFile("g", "abcdef");
  disk.mkdir("d");
  return disk;
}

function program(main: string, second = ""): Uint8Array {
  return compile(`${PRELUDE}\nvoid second(void) { ${second} }\nint main(void) { ${main} return 0; }`);
}

function inWords({ text, result, error }: Return): string {
  return result === undefined ? `${text} does not return` : `${text} = ${result}${error ? `  (${error.reason})` : ""}`;
}

export function scene(kit: Kit, title: string, given: string | Scene): void {
  const { main, second, programs: others = {}, closesAll, ownJoin = false } = typeof given === "string"
    ? { main: given }
    : given;
  kit.case(title, () => {
    const programs = { main: program(main, second) };
    for (const [name, body] of Object.entries(others)) Object.assign(programs, { [name]: program(body) });
    const options = { programs, stdin: STDIN, maxTicks: MAX_TICKS }, wanted = new Map<number, Return[]>();
    const [rightDisk, disk] = [newDisk(), newDisk()];
    const right = run(rightDisk, ["main"], {
      ...options,
      onEvent(event): void {
        if (event.type === "return") {
          wanted.set(event.thread, wanted.get(event.thread) ?? []).get(event.thread)!.push(event);
        }
      },
    });

    const bounds = new Bounds(kit, ownJoin), story = new Story(kit, wanted.size > 1);
    const result = kit.run(disk, ["main"], {
      ...options,
      parts: { calls: bounds.calls },
      onEvent(event): void {
        if (event.type === "call") story.begin(event);
        if (event.type !== "return") return;
        // A call with no result was cut short by the end of the process or the run, which is judged afterwards.
        if (event.result === undefined) return story.end(event);
        const expected = wanted.get(event.thread)?.shift();
        if (event.result !== expected?.result || event.text !== expected.text) {
          story.focusOn(event);
          const complaint = { expected: expected ? inWords(expected) : "no such call is made", got: inWords(event) };
          kit.fail(complaint, event.error && bounds.refusal);
        }
        story.end(event);
      },
    });
    expectSameEnd(kit, result, right);
    const missed = [...wanted.values()].flat().find(({ result }) => result !== undefined);
    if (missed) kit.fail({ expected: inWords(missed), got: "the thread ends before that call has returned" });
    if (closesAll) bounds.expectAllClosed("by the end");
    expectSameFiles(kit, disk, rightDisk);
  });
}

/** The calls so far, for what a failure says was done. */
class Story {
  readonly #done: string[] = [];
  readonly #underWay = new Map<number, string>();
  readonly #names = new Map<number, string>();

  constructor(readonly kit: Kit, readonly namesThreads: boolean) {
    this.#tell([]);
  }

  begin(event: Extract<RunEvent, { type: "call" }>): void {
    this.#underWay.set(event.thread, `${this.#nameOf(event)}${event.text} ...`);
    this.#tell([...this.#underWay.values()]);
  }

  end(event: Return): void {
    this.#underWay.delete(event.thread);
    this.#done.push(this.#nameOf(event) + inWords(event));
    this.#tell([...this.#underWay.values()]);
  }

  focusOn({ thread }: Return): void {
    this.#tell([this.#underWay.get(thread)!]);
  }

  #nameOf({ thread, program }: RunEvent): string {
    if (!this.#names.has(thread)) {
      const count = [...this.#names.values()].filter((name) => name.split(" ")[0] === program).length;
      this.#names.set(thread, count === 0 ? program : `${program} #${count + 1}`);
    }
    return this.namesThreads ? `${this.#names.get(thread)}: ` : "";
  }

  #tell(last: readonly string[]): void {
    this.kit.doing(['boot with the files f "0123456789" and g "abcdef", and a directory d', ...this.#done, ...last]);
  }
}

function expectSameEnd(kit: Kit, got: RunResult, right: RunResult): void {
  if (got.outcome !== right.outcome) {
    const details = got.stderr.trimEnd().split("\n", SHOWN_LINES);
    kit.fail({ expected: `the run's outcome is "${right.outcome}"`, got: `"${got.outcome}"`, details });
  }
  for (const [channel, name] of [["stdout", "output"], ["stderr", "error output"]] as const) {
    if (got[channel] === right[channel]) continue;
    kit.fail({ expected: `the ${name} ${quoted(right[channel])}`, got: quoted(got[channel]) });
  }
  if (got.status !== right.status) kit.fail({ expected: `the status ${right.status}`, got: `${got.status}` });
}

function expectSameFiles(kit: Kit, disk: Disk, right: Disk): void {
  const [difference] = right.diff(disk);
  if (difference === undefined) return;
  const { path, change } = difference;
  const describe = (which: Disk, isAbsent: boolean): string => {
    if (isAbsent) return `there is no ${path}`;
    const { kind, protection, size } = which.stat(path);
    const contents = kind === "file" ? `${size} bytes, ${quoted(which.readTextFile(path))}` : "names";
    return `${path} has protection ${protection} and ${contents}`;
  };
  kit.fail({
    expected: `at the end, ${describe(right, change === "added")}`,
    got: describe(disk, change === "removed"),
  });
}

function quoted(text: string): string {
  return JSON.stringify(text.slice(0, SHOWN_CHARACTERS)) + (text.length > SHOWN_CHARACTERS ? "..." : "");
}
