// The steps about files in one directory.
import type { Call } from "nachos/files";
import type { Checks } from "nachos/lab";
import { chmod, create, f, file, g, R, readDir, remove, Slot, stat, W, X } from "./calls.ts";
import { atRandom, scripted } from "./scripts.ts";
import { REMOUNT, Session } from "./session.ts";

/** The figures of docs/requirements.md. */
export const LARGE_FILE = 123_000;
const MANY_FILES = 700, NAME_BYTES = 120;
const DATA_CALLS = ["read", "write", "write", "append", "truncate", "fstat"] as const;

const range = (length: number): number[] => [...Array(length).keys()];

export default {
  "basics"(kit): void {
    scripted(kit, "a file keeps what is written", create("a"), f.open("a"), f.write(0, 300), f.read(0, 300), f.stat);
    scripted(kit, "a write changes only its own bytes", file("a", 400), f.open("/a"), f.write(100, 50), f.read(90, 70));
    scripted(
      kit,
      "a read stops at the end",
      file("a", 200),
      f.open("a"),
      f.read(150, 100),
      f.read(200, 1),
      f.read(999, 5),
    );
    scripted(kit, "names come and go", file("b", 10), file("a", 20), readDir("."), remove("b"), create("c"), stat("/"));
    scripted(kit, "what cannot be done is refused", file("a", 9), create("a"), f.open("b"), remove("b"), create(""));
  },

  "protection"(kit): void {
    scripted(kit, "a file keeps its protection", range(8).map((bits) => create(`p${bits}`, bits)));
    for (const needed of [R, W, R | W, X]) {
      kit.case(`open needs every bit of ${needed}`, () => {
        const session = new Session(kit);
        for (const bits of range(8)) {
          session.play(create(`p${bits}`, bits), f.open(`p${bits}`, needed));
          if (session.model.hasOpen(0, f.slot)) session.play(f.stat, f.close);
        }
      });
    }
    scripted(kit, "chmod changes it", file("a", 200), chmod("a", R), f.open("a"), f.open("a", R), chmod("b", 7));
    scripted(kit, "protection is from 0 to 7", create("a", 8), create("a", -1), create("a", 6), chmod("a", 0o644));
    scripted(kit, "only open looks at it", file("a", 50), f.open("a"), chmod("a", 0), f.read(0, 50));
    scripted(kit, "a file with no rights can be removed", create("a", 0), remove("a"));
  },

  "growth"(kit): void {
    const begin = [create("a"), f.open("a")];
    scripted(kit, "a write at the end", begin, f.write(0, 500), f.write(500, 140), f.write(640, 1), f.write(600, 2400));
    scripted(kit, "append", begin, f.append(128), f.append(1), f.append(900), REMOUNT, f.open("a"), f.append(300));
    scripted(
      kit,
      "two files grow by turns",
      begin,
      create("b"),
      g.open("b"),
      range(5).map(() => [f.append(500), g.append(333)]),
    );
    scripted(kit, "a gap is zeros", begin, f.write(10, 5), f.write(1000, 100), f.read(0, 1100));
    scripted(kit, "a write of nothing changes nothing", begin, f.write(0, 10), f.write(700, 0), f.append(0), f.stat);
    scripted(kit, "truncate cuts and lengthens", begin, f.write(0, 2000), f.truncate(1280), f.stat, f.truncate(2500));
    scripted(
      kit,
      "what was cut off stays gone",
      begin,
      f.write(0, 700),
      f.truncate(150),
      f.write(600, 1),
      f.read(0, 601),
    );
    scripted(kit, "a removed file's data stays gone", file("old", 3000), remove("old"), begin, f.truncate(3000));
    const own = (call: Call): Call => {
      if (call.name === "open") return { ...call, path: "ab"[call.slot] };
      if (call.name === "write") return { ...call, position: Math.min(call.position, 2400) };
      if (call.name === "append") return { ...call, bytes: call.bytes.subarray(0, 40) };
      return call.name === "truncate" ? { ...call, size: Math.min(call.size, 2400) } : call;
    };
    const mix = { calls: [...DATA_CALLS, "open" as const], paths: ["a"], transfer: 300, adapt: own };
    atRandom(kit, mix, [...begin, create("b"), g.open("b")]);
  },

  "large"(kit): void {
    const begin = [create("a"), f.open("a")];
    scripted(kit, "20,000 bytes, a piece at a time", begin, range(8).map(() => f.append(2500)), f.read(8100, 300));
    scripted(kit, "123,000 bytes in one write", begin, f.write(0, LARGE_FILE));
    const everywhere = range(30).map((index) => [f.write(index * 4096 + 4000, 200), f.read(index * 4096 + 3990, 220)]);
    scripted(
      kit,
      "writes all over a large file",
      begin,
      f.write(0, LARGE_FILE - 100),
      REMOUNT,
      f.open("a"),
      everywhere,
    );
    scripted(kit, "a large gap", begin, f.write(100_000, 10));
    const cuts = [33_000, 16_384, 8193, 8192, 4096, 3000, 0].map((
      size,
    ) => [f.truncate(size), f.append(300), f.read(0, 40_000)]);
    scripted(kit, "a large file is cut, and grows again", begin, f.write(0, 40_000), cuts);
    scripted(
      kit,
      "two large files",
      begin,
      create("b"),
      g.open("b"),
      range(6).map(() => [f.append(9000), g.append(9001)]),
    );
  },

  "names"(kit): void {
    const creates = (count: number): Call[] => range(count).map((index) => create(`f${index}`));
    scripted(kit, "thirty files", creates(30), file("last", 300));
    const longest = "n".repeat(NAME_BYTES);
    scripted(kit, "a name of 120 bytes", file(longest, 5), file(`${longest.slice(1)}m`, 6), stat(longest.slice(1)));
    scripted(kit, "a longer name is refused", create(longest), create(`${longest}n`), stat(`${longest}n`));
    scripted(
      kit,
      "a name is UTF-8",
      ["é".repeat(60), "é".repeat(61), "a b", "A", "a", "日本", "..."].map((name) => create(name)),
    );
    const names = range(40).map((index) => `${index}`.padEnd(1 + index * 37 % 100, "x"));
    const [even, odd] = [0, 1].map((parity) => names.filter((_, index) => index % 2 === parity));
    scripted(
      kit,
      "long and short names come and go",
      names.map((name) => create(name)),
      even.map(remove),
      REMOUNT,
      odd.map((name) => create(`y${name}`)),
    );
    kit.case("700 files", () => {
      const session = new Session(kit);
      session.briefly("create f0 to f699", () => session.play(creates(MANY_FILES)));
      session.play(REMOUNT, readDir("/"), range(20).map((index) => stat(`f${index * 36 + 15}`)));
      session.play(remove("f0"), remove("f699"), remove("f350"), file("new", 100), readDir("/"));
    });
  },

  "open-files"(kit): void {
    const twice = [file("a", 100), f.open("a"), g.open("a")];
    scripted(
      kit,
      "two openings see the same file",
      twice,
      f.append(900),
      g.stat,
      g.read(0, 1000),
      g.truncate(5),
      f.stat,
    );
    scripted(
      kit,
      "two openings append by turns",
      twice,
      f.append(200),
      g.append(300),
      f.append(400),
      g.close,
      f.append(5),
    );
    scripted(kit, "chmod reaches an open file", twice, chmod("a", R), f.stat, f.append(700), f.close, g.close);
    const removed = [file("a", 1000), f.open("a"), remove("a")];
    scripted(
      kit,
      "a removed file lives on",
      removed,
      stat("a"),
      readDir("/"),
      file("b", 2000),
      f.read(0, 1000),
      f.stat,
    );
    scripted(kit, "and can still grow", removed, f.append(1000), file("b", 2000), f.read(0, 2000), f.close);
    scripted(kit, "its name is free at once", removed, file("a", 300), f.append(50), f.read(0, 1050), f.close);
    scripted(
      kit,
      "it lives until the last close",
      twice,
      remove("a"),
      f.close,
      file("b", 900),
      g.read(0, 100),
      g.append(9),
    );
    scripted(
      kit,
      "a new file is not mistaken for it",
      removed,
      f.close,
      create("b"),
      f.open("b"),
      f.stat,
      f.append(10),
      f.close,
    );
    const many = range(15).map((index) => new Slot(3 + index));
    scripted(kit, "fifteen openings", create("a"), many.map((one) => one.open("a")), many.map((one) => one.append(50)));
    const calls = [...DATA_CALLS, "open", "open", "open", "close", "create", "remove", "stat"] as const;
    const small = (call: Call): Call => call.name === "create" ? create(call.path) : call;
    atRandom(kit, { calls, paths: ["a", "b"], transfer: 200, adapt: small }, [create("a"), f.open("a"), g.open("a")]);
  },
} satisfies Checks;
