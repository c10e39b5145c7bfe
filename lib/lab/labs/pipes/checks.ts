import { type Checks, expectOutput, type Kit, Random, type SearchOptions, type Stage } from "nachos/lab";
import { Bench, CAPACITY } from "./bench.ts";

/** One schedule, in which a thread keeps the CPU until it sleeps. */
const UNDISTURBED: SearchOptions = { runs: 1, betweenStatements: false };
/** For thousands of bytes: a point in each turn of a copying loop would thin out the ones that matter. */
const AT_LOCKS: SearchOptions = { runs: 60, betweenStatements: false };
const ANY_STATEMENT: SearchOptions = { runs: 200 };

const MAX_TICKS = 100_000_000;

function play(kit: Kit, title: string, held: number, how: SearchOptions, script: (b: Bench, s: Stage) => void): void {
  kit.search(title, (world) => {
    const bench = new Bench(kit, world, held);
    script(bench, bench.stage);
  }, how);
}

/** Each letter came once, and each read has every writer's letters in their order. */
function expectLetters({ kit, texts }: Bench, words: readonly string[]): void {
  const sorted = (pieces: readonly string[]): string => [...pieces.join("")].sort().join("");
  const isInOrder = (text: string): boolean =>
    words.every((word) => word.includes([...text].filter((letter) => word.includes(letter)).join("")));
  if (sorted(texts) === sorted(words) && texts.every(isInOrder)) return;
  kit.fail({
    expected: `each letter of ${words.join(" and ")} is read once, in its order`,
    got: `the reads give ${JSON.stringify(texts)}`,
  });
}

/** Each of these letters came in one stretch. */
function expectUnmixed({ kit, texts }: Bench, sizes: Readonly<Record<string, number>>): void {
  const stretches: string[] = texts.join("").match(/(.)\1*/gs) ?? [];
  for (const [letter, size] of Object.entries(sizes)) {
    if (stretches.includes(letter.repeat(size))) continue;
    const shown = stretches.slice(0, 8).map((stretch) => `${stretch.length} ${JSON.stringify(stretch[0])}`);
    kit.fail({
      expected: `the ${size} "${letter}" come out in one stretch`,
      got: `what comes out is ${shown.join(", ")}${stretches.length > shown.length ? ", ..." : ""}`,
    });
  }
}

function checkLine(kit: Kit, title: string, line: string, stdout: string): void {
  for (const seed of [1, 2]) {
    kit.case(`${title}, with the timer's seed ${seed}`, () => {
      expectOutput(kit, line, stdout, { seed, maxTicks: MAX_TICKS, stdin: "one\ntwo\nthree\n" });
    });
  }
}

export default {
  "bytes"(kit): void {
    play(kit, "what goes in comes out", 0, UNDISTURBED, (bench, stage) => {
      bench.expectSize(0);
      stage.play({ W: [bench.write(5)] }).expectAsleep([]);
      bench.expectSize(5);
      stage.play({ R: [bench.read(5, 5)] }).expectAsleep([]);
      bench.expectSize(0);
    });
    play(kit, "a read takes what it has room for, and what there is", 0, UNDISTURBED, (bench, stage) => {
      stage.play({ W: [bench.write(4), bench.write(6)] }).play({ R: [bench.read(3, 3)] });
      bench.expectSize(7);
      stage.play({ R: [bench.read(100, 7)] }).expectAsleep([]);
    });
    play(kit, "the room that a read leaves is used again", 0, UNDISTURBED, (bench, stage) => {
      stage.play({ W: [bench.write(3000)] }).play({ R: [bench.read(2000, 2000)] });
      stage.play({ W: [bench.write(3000)] }).expectAsleep([]).play({ R: [bench.read(5000, 4000)] }).expectAsleep([]);
    });
    play(kit, "a hundred calls, of which none has to wait", 0, UNDISTURBED, (bench, stage) => {
      const random = new Random(1);
      for (let held = 0, round = 0; round < 50; round++) {
        const written = 1 + random.below(Math.min(1500, CAPACITY - held)), wanted = 1 + random.below(1500);
        const count = Math.min(wanted, held + written);
        stage.play({ A: [bench.write(written), bench.read(wanted, count)] }).expectAsleep([]);
        bench.expectSize(held += written - count);
      }
    });
    play(kit, "two pipes share nothing", 5, UNDISTURBED, (bench, stage) => {
      stage.play({ W: [bench.writeElsewhere()] }).play({ R: [bench.read(100, 5)] }).expectAsleep([]);
    });
  },

  "empty"(kit): void {
    play(kit, "a read waits for a write", 0, UNDISTURBED, (bench, stage) => {
      stage.play({ R: [bench.read(10, 3)] }).expectAsleep(["R"]).play({ W: [bench.write(3)] }).expectAsleep([]);
      stage.play({ R: [bench.read(1, 1)] }).expectAsleep(["R"]).play({ W: [bench.write(2)] }).expectAsleep([]);
    });
    play(kit, "one write has enough for three readers", 0, UNDISTURBED, (bench, stage) => {
      stage.play({ R1: [bench.read(2, 2)], R2: [bench.read(2, 2)], R3: [bench.read(2, 2)] }).expectAsleep(3);
      stage.play({ W: [bench.write(6)] }).expectAsleep([], "No reader may stay asleep while there is data.");
    });
  },

  "full"(kit): void {
    play(kit, "a pipe holds just 4096 bytes", 0, UNDISTURBED, (bench, stage) => {
      stage.play({ W: [bench.write(CAPACITY)] }).expectAsleep([]).play({ W: [bench.write(1)] }).expectAsleep(["W"]);
      bench.expectSize(CAPACITY);
      stage.play({ R: [bench.read(1, 1)] }).expectAsleep([]).play({ R: [bench.read(5000, CAPACITY)] });
    });
    play(kit, "a write waits until all of it is in", 4000, UNDISTURBED, (bench, stage) => {
      stage.play({ W: [bench.write(300)] }).play({ R: [bench.read(100, 100)] }).expectAsleep(["W"]);
      stage.play({ R: [bench.read(104, 104)] }).expectAsleep([]).play({ R: [bench.read(5000, CAPACITY)] });
    });
    play(kit, "one read makes room for three writers", CAPACITY, UNDISTURBED, (bench, stage) => {
      const write = bench.writeText("ab");
      stage.play({ W1: [write], W2: [write], W3: [write] }).expectAsleep(3);
      stage.play({ R: [bench.read(6, 6)] }).expectAsleep([], "No writer may stay asleep while its bytes would fit.");
    });
  },

  "large"(kit): void {
    play(kit, "the reader comes second", 0, UNDISTURBED, (bench, stage) => {
      stage.play({ W: [bench.write(5000)] }).expectAsleep(["W"]);
      stage.play({ R: [bench.readAll(1000, 5000)] }).expectAsleep([]);
    });
    play(kit, "the reader comes first", 0, UNDISTURBED, (bench, stage) => {
      stage.play({ R: [bench.readAll(3000, 10_000)] }).play({ W: [bench.write(10_000)] });
      stage.expectAsleep([], "Before a writer sleeps, it must wake the readers for what it has put in so far.");
    });
    play(kit, "both at once", 100, AT_LOCKS, (bench, stage) => {
      stage.play({ W: [bench.write(CAPACITY + 1)], R: [bench.readAll(1500, CAPACITY + 101)] }).expectAsleep([]);
    });
  },

  "races"(kit): void {
    play(kit, "a write comes at any moment of a read", 0, ANY_STATEMENT, (bench, stage) => {
      stage.play({ R: [bench.read(1, 1)], W: [bench.write(1)] }).expectAsleep([]);
    });
    play(kit, "three readers want one byte", 0, ANY_STATEMENT, (bench, stage) => {
      const read = bench.read(1, 1);
      stage.play({ R1: [read] }).play({ R2: [read], R3: [read], W: [bench.writeText("a")] }).expectAsleep(2);
      bench.expectSize(0);
    });
    play(kit, "three writers want the room for one byte", CAPACITY, { runs: 100 }, (bench, stage) => {
      const write = bench.writeText("a");
      stage.play({ W1: [write] }).play({ W2: [write], W3: [write], R: [bench.read(1, 1)] }).expectAsleep(2);
      bench.expectSize(CAPACITY);
    });
    play(kit, "two writers and two readers", 0, { runs: 400 }, (bench, stage) => {
      stage.play({
        W1: [bench.writeText("ab"), bench.writeText("c")],
        W2: [bench.writeText("x"), bench.writeText("yz")],
        R1: [bench.readAll(2, 3)],
        R2: [bench.readAll(3, 3)],
      }).expectAsleep([]);
      expectLetters(bench, ["abc", "xyz"]);
      bench.expectSize(0);
    });
  },

  "no-writers"(kit): void {
    play(kit, "reads drain the pipe, and then give 0", 5, UNDISTURBED, (bench, stage) => {
      stage.play({ W: [bench.close("closeWriteEnd")] });
      stage.play({ R: [bench.read(3, 3), bench.read(3, 2), bench.read(3, 0), bench.read(3, 0)] }).expectAsleep([]);
      stage.play({ R: [bench.close("closeReadEnd")] }).expectAsleep([]);
    });
    play(kit, "every sleeping reader learns of the end", 0, UNDISTURBED, (bench, stage) => {
      stage.play({ R1: [bench.read(3, 0)], R2: [bench.read(3, 0)], R3: [bench.read(3, 0)] }).expectAsleep(3);
      stage.play({ W: [bench.close("closeWriteEnd")] }).expectAsleep([]);
    });
    play(kit, "the end comes at any moment of a read", 0, ANY_STATEMENT, (bench, stage) => {
      stage.play({ R: [bench.read(3, 0)], W: [bench.close("closeWriteEnd")] }).expectAsleep([]);
    });
    play(kit, "the last bytes come just before the end", 0, ANY_STATEMENT, (bench, stage) => {
      stage.play({ R: [bench.readAll(2)], W: [bench.writeText("abc"), bench.close("closeWriteEnd")] }).expectAsleep([]);
      expectLetters(bench, ["abc"]);
    });
  },

  "no-readers"(kit): void {
    play(kit, "writes are discarded, and give their count", 0, UNDISTURBED, (bench, stage) => {
      stage.play({ R: [bench.close("closeReadEnd")] }).play({ W: [bench.write(5)] });
      bench.expectSize(0);
      stage.play({ W: [bench.write(CAPACITY), bench.write(10_000), bench.close("closeWriteEnd")] }).expectAsleep([]);
    });
    play(kit, "every sleeping writer is released", 0, UNDISTURBED, (bench, stage) => {
      stage.play({ W1: [bench.write(10_000)] }).play({ W2: [bench.write(1)], W3: [bench.write(300)] }).expectAsleep(3);
      stage.play({ R: [bench.close("closeReadEnd")] }).expectAsleep([]);
    });
    play(kit, "the reader goes at any moment of a write", CAPACITY, { runs: 100 }, (bench, stage) => {
      stage.play({ W: [bench.write(1)], R: [bench.close("closeReadEnd")] }).expectAsleep([]);
    });
  },

  "unmixed"(kit): void {
    play(kit, "two writes wait while room comes in small pieces", 0, AT_LOCKS, (bench, stage) => {
      stage.play({ W1: [bench.writeText(".", CAPACITY - 2)] });
      stage.play({ W1: [bench.writeText("a", 6)], W2: [bench.writeText("b", 6)] });
      for (let round = 0; round < 5; round++) stage.play({ R: [bench.read(2, 2)] });
      stage.expectAsleep([]).play({ R: [bench.read(CAPACITY, CAPACITY)] });
      expectUnmixed(bench, { a: 6, b: 6 });
    });
    play(kit, "two writes with room for both", 0, ANY_STATEMENT, (bench, stage) => {
      stage.play({ W1: [bench.writeText("a", 3)], W2: [bench.writeText("b", 3)] }).play({ R: [bench.read(6, 6)] });
      expectUnmixed(bench, { a: 3, b: 3 });
    });
    play(kit, "a write of just 4096 bytes, beside a larger one", 0, AT_LOCKS, (bench, stage) => {
      stage.play({ W1: [bench.writeText(".", 100)] });
      stage.play({ W1: [bench.writeText("a", CAPACITY)], W2: [bench.writeText("b", 5000)] });
      stage.play({ R: [bench.readAll(2000, CAPACITY + 5100)] }).expectAsleep([]);
      expectUnmixed(bench, { a: CAPACITY });
    });
  },

  "errors"(kit): void {
    play(kit, "one of two sleeping readers is told to end", 0, UNDISTURBED, (bench, stage) => {
      stage.play({ R1: [bench.refused("EINTR", bench.read(3))], R2: [bench.read(3, 3)] });
      stage.play({ kernel: [bench.interrupt("R1")] }).expectAsleep(["R2"]);
      stage.play({ W: [bench.write(3)] }).expectAsleep([]);
    });
    play(kit, "one of two sleeping writers is told to end", CAPACITY, UNDISTURBED, (bench, stage) => {
      stage.play({ W1: [bench.refused("EINTR", bench.writeText("a"))], W2: [bench.writeText("b")] });
      stage.play({ kernel: [bench.interrupt("W1")] }).expectAsleep(["W2"]);
      stage.play({ R: [bench.read(1, 1)] }).expectAsleep([]);
    });
    play(kit, "a read that cannot deliver takes nothing", 20, UNDISTURBED, (bench, stage) => {
      stage.play({ R1: [bench.withoutBuffer("read")] }).play({ R2: [bench.read(100, 20)] }).expectAsleep([]);
    });
    play(kit, "a write that cannot fetch adds nothing", 20, UNDISTURBED, (bench, stage) => {
      stage.play({ W1: [bench.withoutBuffer("write")] }).play({ W2: [bench.write(5)] });
      stage.play({ R: [bench.read(100, 25)] }).expectAsleep([]);
    });
  },

  "kernel"(kit): void {
    checkLine(kit, "a pipeline", "cat | grep t | cat", "two\nthree\n");
    checkLine(kit, "three processes share a pipe", "records | cat", "24 whole records, and 0 broken ones\n");
  },
} satisfies Checks;
