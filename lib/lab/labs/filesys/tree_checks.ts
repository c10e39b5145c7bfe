// The steps about directories and names, and the shell on top of them.
import { type Call, DATA_CALLS, NAME_CALLS } from "nachos/files";
import { type Checks, Disk, type Errno, type Kit } from "nachos/lab";
import {
  chdir,
  chmod,
  create,
  f,
  file,
  g,
  link,
  mkdir,
  pathOf,
  R,
  readDir,
  remove,
  rename,
  rmdir,
  stat,
  W,
  X,
} from "./calls.ts";
import { atRandom, scripted } from "./scripts.ts";
import { REMOUNT, Session } from "./session.ts";
import { givesAllBack } from "./space_checks.ts";

const PATHS = ["a", "b", "/a", "/b", "a/a", "a/b", "/b/a", "/a/b/a", "..", "../a", "./b", "/a/../b"];
const DEPTH = 40;

/** Calls that have just one reason to be refused, where f is a file with only r, d is empty, and e is not. */
const REFUSALS: Partial<Record<Errno, readonly Call[]>> = {
  ENOENT: [f.open("x"), stat("x"), remove("x"), chdir("x"), create("x/y"), rename("x", "y"), link("x", "y")],
  EEXIST: [create("f"), mkdir("d"), mkdir("f"), link("f", "e/f")],
  EACCES: [f.open("f", W)],
  EISDIR: [f.open("d", R), remove("d"), rename("f", "d")],
  ENOTDIR: [create("f/x"), chdir("f"), readDir("f"), rmdir("f"), rename("d", "f")],
  ENOTEMPTY: [rmdir("e"), rename("d", "e")],
  ENAMETOOLONG: [create("n".repeat(121))],
};

/** Each line runs in a boot of its own, on the same disk. */
function checkShell(kit: Kit, title: string, ...lines: (readonly [line: string, output: string])[]): void {
  kit.case(title, () => {
    const disk = Disk.format(), story: string[] = [];
    for (const [line, output] of lines) {
      story.push(`boot, and run: ${line}`);
      kit.doing(story.join("\n"));
      const { stdout, stderr } = kit.run(disk, ["/bin/sh", "-c", line], { parts: kit.parts(), maxTicks: 2e9 });
      kit.equal(story.join("\n"), stdout + stderr, output);
    }
  });
}

export default {
  "directories"(kit): void {
    const nested = [mkdir("a"), mkdir("a/b"), file("a/b/f", 200)];
    scripted(
      kit,
      "directories nest",
      nested,
      file("f", 10),
      file("/a/f", 20),
      stat("a/b"),
      mkdir("a"),
      mkdir("x/y"),
      mkdir("/"),
    );
    scripted(
      kit,
      "., .. and repeated slashes",
      nested,
      ["//a///b/f", "a/./b/../b/f", "/../a/b/f", "a/b/", "x/../a"].map(stat),
      mkdir("c/"),
    );
    scripted(
      kit,
      "a file is not a directory",
      nested,
      create("a/b/f/g"),
      stat("a/b/f/.."),
      readDir("a/b/f"),
      chdir("a/b/f"),
      rmdir("a/b/f"),
    );
    scripted(kit, "a directory is not a file", mkdir("a"), f.open("a", R), remove("a"), create("a"), create("a/.."));
    scripted(
      kit,
      "chdir and pathOf",
      nested,
      pathOf,
      chdir("a/b"),
      pathOf,
      stat("f"),
      create("../g"),
      create("/h"),
      chdir(".."),
      pathOf,
    );
    scripted(
      kit,
      "rmdir",
      nested,
      rmdir("a/b"),
      remove("a/b/f"),
      rmdir("a/b/."),
      rmdir("a/b"),
      rmdir("a"),
      rmdir("/"),
      rmdir("."),
    );
    scripted(
      kit,
      "a removed working directory",
      mkdir("a"),
      chdir("a"),
      rmdir("/a"),
      create("f"),
      pathOf,
      mkdir("/b"),
      mkdir("/a"),
      create("f"),
      pathOf,
      stat(".."),
      chdir("/b"),
      pathOf,
    );
    const tries = [
      stat("a/b/f"),
      readDir("a"),
      create("a/new"),
      remove("a/old"),
      mkdir("a/d"),
      rmdir("a/d"),
      chdir("a"),
    ];
    for (const [bits, lacks] of [[R | W, "x"], [W | X, "r"], [R | X, "w"]] as const) {
      scripted(kit, `a directory without ${lacks}`, nested, create("a/old"), chmod("a", bits), tries, chmod("/a", 7));
    }
    const down = Array.from({ length: DEPTH }, () => [mkdir("d"), chdir("d")]);
    scripted(kit, "forty levels", down, file("f", 10), pathOf);
    const wide = Array.from({ length: 40 }, (_, index) => `a/file-number-${index}`);
    scripted(
      kit,
      "a subdirectory grows",
      mkdir("a"),
      wide.map((path) => create(path)),
      wide.slice(1).map(remove),
      rmdir("a"),
    );
    givesAllBack(
      kit,
      "rmdir gives all space back",
      mkdir("a"),
      wide.map((path) => create(path)),
      wide.map(remove),
      rmdir("a"),
    );
    const calls = [
      "mkdir",
      "mkdir",
      "create",
      "remove",
      "rmdir",
      "chdir",
      "pathOf",
      "stat",
      "readDir",
      "chmod",
    ] as const;
    atRandom(kit, { calls, paths: PATHS, transfer: 1 });
  },

  "rename"(kit): void {
    const two = [file("a", 200), file("b", 900)], tree = [mkdir("d"), mkdir("d/e"), file("d/e/f", 50), mkdir("x")];
    scripted(
      kit,
      "a file gets another name",
      two,
      mkdir("d"),
      rename("a", "c"),
      rename("b", "d/b"),
      rename("a", "e"),
      rename("c", "x/y"),
    );
    scripted(
      kit,
      "it replaces a file, even an open one",
      two,
      f.open("a"),
      g.open("b"),
      rename("a", "b"),
      file("c", 999),
      f.append(5),
      g.read(0, 900),
      g.stat,
    );
    scripted(kit, "onto itself, nothing happens", two, rename("a", "./a"), link("b", "c"), rename("b", "c"));
    scripted(
      kit,
      "a directory moves, with all who are in it",
      tree,
      chdir("d/e"),
      rename("/d", "/x/y"),
      pathOf,
      readDir("../.."),
      stat("f"),
    );
    scripted(
      kit,
      "but not beneath itself",
      tree,
      rename("d", "d/g"),
      rename("d", "d/e/g"),
      rename("/", "x/r"),
      rename("d/.", "g"),
      rename("x", "xx"),
    );
    scripted(
      kit,
      "a directory replaces only an empty one",
      tree,
      create("a"),
      rename("x", "d"),
      rename("d/e", "d"),
      rename("a", "x"),
      rename("x", "a"),
      chdir("x"),
      rename("/d", "/x"),
      pathOf,
    );
    scripted(
      kit,
      "both directories need w",
      tree,
      create("x/a"),
      chmod("x", R | X),
      rename("x/a", "a"),
      rename("d/e/f", "x/f"),
      link("d/e/f", "x/f"),
    );
    scripted(
      kit,
      "links share a file",
      two,
      link("a", "c"),
      f.open("c"),
      f.append(700),
      chmod("a", R),
      stat("c"),
      f.close,
      remove("a"),
      file("d", 999),
    );
    scripted(
      kit,
      "link is for a file, and a new name",
      two,
      mkdir("d"),
      link("d", "e"),
      link("a", "b"),
      link("x", "y"),
      link("a", "x/y"),
    );
    kit.case("300 names for one file", () => {
      const session = new Session(kit).play(file("a", 10));
      const links = Array.from({ length: 299 }, (_, index) => link("a", `a${index}`));
      session.briefly('link "a" to a0 to a298', () => session.play(links)).play(REMOUNT, stat("a"));
    });
    kit.case("a file's number is its own, under any name", () => {
      const session = new Session(kit).play(two, link("a", "c"), mkdir("d")), { fs } = session;
      const numberOf = (path: string): number => session.alone(fs.stat(fs.root, path)).number;
      const [a, b, c, d, root] = ["a", "b", "c", "d", "/"].map(numberOf);
      session.play(rename("b", "d/b")).tell("stat each");
      if (a === c && b === numberOf("d/b") && new Set([a, b, d, root]).size === 4) return;
      const got = `a ${a}, c ${c}, b ${b} and then ${numberOf("d/b")}, d ${d}, the root ${root}`;
      session.fail({ expected: "a and c share a number, b keeps its own, and all others differ", got });
    });
    givesAllBack(
      kit,
      "what is replaced gives its space back",
      two,
      tree,
      link("a", "c"),
      rename("b", "a"),
      rename("d/e/f", "c"),
      rename("d/e", "x"),
      ["a", "c"].map(remove),
      ["d", "x"].map(rmdir),
    );
    const calls = [
      ...DATA_CALLS,
      ...NAME_CALLS,
      "rename",
      "rename",
      "rename",
      "link",
      "chdir",
      "pathOf",
      "stat",
    ] as const;
    atRandom(kit, { calls, paths: PATHS, transfer: 2000 }, [mkdir("a"), create("b"), create("a/a")]);
  },

  "shell"(kit): void {
    for (const [code, calls] of Object.entries(REFUSALS)) {
      kit.case(`refusals with ${code}`, () => {
        const session = new Session(kit).play(create("f", R), mkdir("d"), mkdir("e"), create("e/f"));
        for (const call of calls) {
          const got = session.play(call).caller.lastRefusal!.code;
          if (got !== code) session.fail({ expected: `the code ${code}`, got: `the code ${got}` }, true);
        }
      });
    }
    checkShell(
      kit,
      "files and directories",
      ["mkdir -p d/e && echo one > d/e/f && echo two >> d/e/f && cp -r d c && mv c/e/f g && link g h", ""],
      ["cat h && cd d/e && pwd && rm -r /c /g && chmod 4 f && ls / && wc -c < f", "one\ntwo\n/d/e\nd\nh\n8\n"],
    );
  },
} satisfies Checks;
