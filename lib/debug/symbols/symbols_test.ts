import { assert, assertEquals, assertMatch } from "@std/assert";
import { Debugger, DebuggerError, Disk, run } from "../../../mod.ts";
import { diskWith, LIST } from "../../../tools/testing/debugging.ts";
import { mutateBytes } from "../../../tools/testing/mutate.ts";
import { newSession } from "../../api/debug_session.ts";
import { encodeNoff, parseNoff } from "../../exe/noff.ts";
import { concatBytes, wordsToBytes } from "../../support/bytes.ts";
import { Random } from "../../support/random.ts";
import { straightThrough } from "../../support/steps.ts";
import { encodeText } from "../../support/text.ts";
import { setBreakpoint } from "../control/setting.ts";
import { variableAt } from "../stack/variables.ts";
import { scalarOf } from "../values/value.ts";
import { Symbols } from "./symbols.ts";

Deno.test("an address leads to the name of the smallest thing that holds it", () => {
  const disk = diskWith(`struct account { int id; volatile short marks[4]; } accounts[3];
    void look(int *p) {
      static char tag[4];
      tag[0] = *p;
    }
    int main(void) { int local[2] = {1, 2}; look(local); return accounts[0].id; }`);
  const session = newSession(disk.bytes(), [encodeText("p")], {}, { display() {} });
  straightThrough(session.restart());
  setBreakpoint(session, "look");
  straightThrough(session.move("continue"));
  const named = (expression: string) => {
    const found = variableAt(Number(scalarOf(session.evaluate(expression), session.frame)), session.threads);
    return found && [found.name, found.isVolatile, found.frame?.name];
  };
  assertEquals(named("(char *)&accounts[2].marks[1] + 1"), ["accounts[2].marks[1]", true, undefined]);
  assertEquals(named("&accounts[1]"), ["accounts[1].id", false, undefined]);
  assertEquals(named("tag + 3"), ["tag[3]", false, undefined]);
  assertEquals(named("p + 1"), ["local[1]", false, "main"]);
  assertEquals(named("p + 4000"), undefined);
});

const CRASH = parseNoff(
  diskWith(
    LIST.replace(/#include.*|printf.*|strcpy.*/g, "").replace("calloc(1, sizeof *node)", "&pool[value]")
      .replace("int total;", "int total; Node pool[4];\n#define NULL 0\n").replace(
        "total += x;",
        "total += x / (3 - x);",
      ),
    { optimize: 2 },
  )
    .readFile("/p"),
);

function withSections(sections: Record<string, Uint8Array>) {
  return { ...CRASH, debugSections: new Map([...CRASH.debugSections!, ...Object.entries(sections)]) };
}

function diskOf(executable: typeof CRASH): Disk {
  const disk = Disk.format();
  disk.writeFile("/p", encodeNoff(executable.segments, "native", { ...executable, isBinding: true }));
  return disk;
}

Deno.test("damaged DWARF never changes a run, and gives the debugger answers or clear errors", () => {
  const random = new Random(16), sections = [...CRASH.debugSections!];
  const commands = [
    "b push",
    "c",
    "n",
    "s",
    "watch *head",
    "c",
    "rs",
    "d",
    "c",
    "bt full",
    "up",
    "i lo",
    "p *node",
    "ptype Node",
    "p pool",
    "l",
  ];
  let refused = 0;
  for (let round = 0; round < 120; round++) {
    const [name, bytes] = random.pick(sections), disk = diskOf(withSections({ [name]: mutateBytes(bytes, random) }));
    const { status, stderr } = run(disk, ["p"]);
    assertEquals(status, 136);
    if (stderr.includes("no backtrace: the debugging information cannot be read")) refused++;
    const debug = new Debugger(disk, ["p"]);
    for (const command of commands) {
      try {
        debug.execute(command);
      } catch (error) {
        if (!(error instanceof DebuggerError)) throw error;
      }
    }
  }
  assert(refused > 5 && refused < 100, `${refused} were refused`);
});

/** One unit of DWARF 4. */
function unitOf(...entries: number[][]): Uint8Array {
  const body = Uint8Array.from([4, 0, 0, 0, 0, 0, 4, ...entries.flat()]);
  return concatBytes([wordsToBytes([body.length]), body]);
}

Deno.test("DWARF that is built to cost without end is refused", () => {
  const damage = (sections: Record<string, Uint8Array>) => new Symbols(withSections(sections)).damage!;
  // A block with children, and a variable whose name is in .debug_str.
  const shapes = Uint8Array.of(1, 0x0b, 1, 0, 0, 2, 0x34, 0, 0x03, 0x0e, 0, 0, 0);
  assertMatch(damage({ ".debug_abbrev": shapes, ".debug_info": unitOf(Array(100_000).fill(1)) }), /nested more than/);
  assertMatch(
    damage({
      ".debug_abbrev": shapes,
      ".debug_info": unitOf([1], Array(50_000).fill([2, 0, 0, 0, 0]).flat()),
      ".debug_str": encodeText("x".repeat(500_000) + "\0"),
    }),
    /the same bytes without end/,
  );
  assertMatch(damage({ ".debug_info": wordsToBytes([-1, 0, 0]) }), /64-bit DWARF/);
  assertMatch(damage({ ".debug_info": wordsToBytes([4, 6]) }), /version 6/);
});

Deno.test("a type that is made of itself is an error where it is used", () => {
  const shapes = Uint8Array.of(
    1,
    0x11,
    1,
    0,
    0,
    2,
    0x16,
    0,
    0x49,
    0x11,
    0,
    0,
    3,
    0x34,
    0,
    0x03,
    0x08,
    0x49,
    0x11,
    0,
    0,
    0,
  );
  const info = unitOf([1], [2, 12], [3, ...encodeText("v\0"), 12], [0]);
  const debug = new Debugger(diskOf(withSections({ ".debug_abbrev": shapes, ".debug_info": info })), ["p"]);
  let message = "";
  try {
    debug.evaluate("v");
  } catch (error) {
    message = (error as DebuggerError).message;
  }
  assertMatch(message, /a type is made of itself/);
});
