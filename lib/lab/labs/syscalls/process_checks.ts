// The steps about many processes and threads.
import { type Checks, expectOutput, type Kit } from "nachos/lab";
import { Bounds } from "./bounds.ts";
import { close, end, join, open, openToAppend, race, read, seek, write } from "./races.ts";
import { type Scene, scene } from "./scenes.ts";

const SEEDS = [1, 2];
const FAULT = "*(volatile int *)WILD = 1;";

/** C that starts the program `child` with these as its descriptors 0, 1 and 2, and leaves its id in `c`. */
const spawn = (ids: string): string =>
  `{ char *argv[] = { "child" }; int its[] = { ${ids} }; c = Spawn(1, argv, its); }`;

function checkLine(kit: Kit, line: string, stdout: string): void {
  for (const seed of SEEDS) {
    kit.case(`sh -c '${line}', with the timer's seed ${seed}`, () => {
      const bounds = new Bounds(kit, true);
      const options = { parts: { calls: bounds.calls }, seed, betweenStatements: true, maxTicks: 200_000_000 };
      expectOutput(kit, line, stdout, options);
      bounds.expectAllClosed("by the end");
    });
  }
}

export default {
  "inherit"(kit): void {
    scene(kit, "a child gets 0, 1 and 2, and no more", {
      main: `a = Open("f", RO); Join(Exec("child")); Read(buffer, 99, a); Read(buffer, 99, 0);`,
      programs: { child: `Read(buffer, 99, 0); Write("hi\\n", 3, 1); Read(buffer, 1, 3); Open("g", RO); Close(3);` },
    });
    scene(kit, "its table is its own", {
      main: `Join(Exec("child")); Write("hi\\n", 3, 1); Open("f", RO);`,
      programs: { child: `Close(1); Open("g", RO); Open("g", RO);` },
    });
    scene(kit, "what is free in the parent is free in the child", {
      main: `Close(1); Join(Exec("child"));`,
      programs: { child: `Write("x", 1, 1); Write("y", 1, 2); Open("f", RO);` },
    });
    scene(kit, "an inherited descriptor shares its position", {
      main: `a = Open("f", RO); b = Open("g", RW); Read(buffer, 2, a); ${spawn("a, b, b")}
        Join(c); Read(buffer, 2, a); Write("C", 1, b);`,
      programs: { child: `Read(buffer, 3, 0); Write("A", 1, 1); Write("B", 1, 2);` },
    });
    scene(kit, "a file stays open for the parent", {
      main: `a = Open("f", RW); ${spawn("a, a, 2")} Join(c); Read(buffer, 4, a); Close(a);`,
      programs: { child: "Close(0); Read(buffer, 2, 1); Close(1);" },
      closesAll: true,
    });
    scene(kit, "and for the child", {
      main: `a = Open("f", RW); ${spawn("a, 1, 2")} Close(a); Join(c);`,
      programs: { child: "PAUSE; Read(buffer, 4, 0); Close(0);" },
      closesAll: true,
    });
    scene(kit, "a pipe ends with its last writer", {
      main: `Pipe(ids); ${spawn("0, ids[1], 2")} Close(ids[1]); Read(buffer, 99, ids[0]); Read(buffer, 99, ids[0]);`,
      programs: { child: `PAUSE; Write("late", 4, 1); Close(1);` },
    });
    scene(kit, "a fork shares every descriptor", {
      main: `a = Open("f", RO); if ((c = ProcessFork())) Join(c); Read(buffer, 3, a); Close(a);`,
      closesAll: true,
    });
  },

  "threads"(kit): void {
    scene(kit, "a Read that waits holds up no other call", {
      main: `Pipe(ids); c = ThreadFork(second); Read(buffer, 99, ids[0]); ThreadJoin(c);`,
      second: `PAUSE; Close(Open("f", RO)); Write("wake", 4, ids[1]);`,
    });
    const first = [open];
    race(kit, "two Reads", {
      first,
      threads: [[read(2)], [read(3)]],
      outcomes: ['A "ab", B "cde"', 'A "de", B "abc"'],
    });
    race(kit, "two Writes", {
      first,
      threads: [[write("XX")], [write("Y")]],
      outcomes: ['A 2, B 1, f is "XXYdef"', 'A 2, B 1, f is "YXXdef"'],
    });
    race(kit, "a Read and a Write", {
      first,
      threads: [[read(2)], [write("Y")]],
      outcomes: ['A "ab", B 1, f is "abYdef"', 'A "bc", B 1, f is "Ybcdef"'],
    });
    race(kit, "a Seek and two Reads", {
      first,
      threads: [[read(2)], [seek(3), read(1)]],
      outcomes: ['A "ab", B 3 "d"', 'A "de", B 3 "f"', 'A "ef", B 3 "d"'],
    });
    race(kit, "two descriptors append", {
      first: [openToAppend, openToAppend],
      threads: [[write("XX")], [write("Y", 4)]],
      outcomes: ['A 2, B 1, f is "abcdefXXY"', 'A 2, B 1, f is "abcdefYXX"'],
    });
    race(kit, "two Opens", { threads: [[open], [open]], outcomes: ["A 3, B 4", "A 4, B 3"] });
    race(kit, "two Closes", { first, threads: [[close], [close]], outcomes: ["A 1, B -1", "A -1, B 1"] });
    race(kit, "a Close and a Read", { first, threads: [[read(2)], [close]], outcomes: ['A "ab", B 1', "A -1, B 1"] });
    race(kit, "a Close and a Write", {
      first,
      threads: [[write("X")], [close]],
      outcomes: ['A 1, B 1, f is "Xbcdef"', "A -1, B 1"],
    });
    race(kit, "a Close and an Open", { first, threads: [[close], [open]], outcomes: ["A 1, B 3", "A 1, B 4"] });
  },

  "exit"(kit): void {
    const opens = `Open("f", RO); Open("f", RW); Open("g", APPEND); Close(4);`;
    const endings = { "Exit": "Exit(3);", "a fault": FAULT, "the last thread": "ThreadExit(0);", "Halt": "Halt();" };
    for (const [name, ending] of Object.entries(endings)) {
      scene(kit, `${name} closes every file`, { main: `${opens} ${ending}`, closesAll: true });
    }
    scene(kit, "but not what another process still has", {
      main: `a = Open("f", RW); ${spawn("a, a, a")} Join(c); Read(buffer, 4, a);`,
      programs: { child: "Read(buffer, 2, 0);" },
      closesAll: true,
    });
    scene(kit, "a child outlives its parent", {
      main: `a = Open("f", RW); ${spawn("a, 1, 2")}`,
      programs: { child: "PAUSE; Write(buffer, Read(buffer, 4, 0), 1);" },
      closesAll: true,
    });
    scene(kit, "the reader of a pipe learns that the writer has gone", {
      main: `Pipe(ids); ${spawn("0, ids[1], 2")} Close(ids[1]); Read(buffer, 99, ids[0]);`,
      programs: { child: "PAUSE;" },
    });
    scene(kit, "a call that is refused keeps no hold on its file", {
      main: `a = Open("f", RO); Write("x", 1, a); Truncate(a, 0);`,
      closesAll: true,
    });
  },

  "join"(kit): void {
    const joining = (title: string, rest: Scene): void => scene(kit, title, { ...rest, ownJoin: true });
    const programs = { quick: "Exit(7);", slow: `PAUSE; Write("done\\n", 5, 1); Exit(8);` };
    joining("Join waits for a child", { main: `Join(Exec("slow")); Write("joined\\n", 7, 1);`, programs });
    joining("it works after the end, once", { main: `a = Exec("quick"); PAUSE; Join(a); Join(a);`, programs });
    joining("each child has its own status", {
      main: `a = Exec("slow"); b = Exec("quick"); Join(a); Join(b);`,
      programs,
    });
    joining("all 32 bits arrive", {
      main: `int statuses[] = { 0, 256, -2, 0x7fffffff, 0x80000000 };
        for (i = 0; i < 5; i++) if ((c = ProcessFork())) Join(c); else Exit(statuses[i]);`,
    });
    joining("a child that faults can be joined", { main: `Join(Exec("child"));`, programs: { child: FAULT } });
    joining("only the parent may join", {
      main: `Join(0); Join(1); Join(-1); Join(99); a = Exec("child"); PAUSE; PAUSE; Join(3); Join(a);`,
      programs: { ...programs, child: `Join(1); Exec("quick"); PAUSE;` },
    });
    joining("a child may end after its parent", { main: `Exec("slow");`, programs });
    joining("Exit ends a thread that waits in Join", {
      main: `Pipe(ids); ${spawn("ids[0], 1, 2")} ThreadFork(second); PAUSE; Exit(5);`,
      second: "Join(c);",
      programs: { child: "Read(buffer, 1, 0);" },
    });
    joining("so does Halt", { main: `Join(Exec("child"));`, programs: { child: "PAUSE; Halt();" } });
  },

  "join-races"(kit): void {
    const hasChildren = true;
    race(kit, "a child ends as it is joined", {
      hasChildren,
      threads: [[join(2)], [end(2, 7)]],
      outcomes: ["A 7, B done"],
    });
    race(kit, "two threads join one child", {
      hasChildren,
      threads: [[join(2)], [join(2)], [end(2, 7)]],
      outcomes: ["A 7, B -1, C done", "A -1, B 7, C done"],
    });
    race(kit, "two threads join a child each", {
      hasChildren,
      threads: [[join(2)], [join(3)], [end(3, 8)], [end(2, 7)]],
      outcomes: ["A 7, B 8, C done, D done"],
    });
  },

  "shell"(kit): void {
    checkLine(kit, "echo one > f && echo two >> f && cp f g && rm f && cat < g | grep t | wc -c && ls", "4\ng\n");
    checkLine(kit, 'echo > log && sh -c "echo a >> log ; echo a >> log ; echo a >> log" && cat log', "\na\na\na\n");
  },
} satisfies Checks;
