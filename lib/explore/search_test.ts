import { assert, assertEquals, assertThrows } from "@std/assert";
import { OptionError } from "../support/errors.ts";
import { straightThrough } from "../support/steps.ts";
import { threadsOf } from "../threads/threads.ts";
import { BareThreads } from "./bare_threads.ts";
import { enumerate, Unrepeatable } from "./enumerate.ts";
import { sample } from "./sample.ts";
import { shrink } from "./shrink.ts";
import { attempt, subjectOf } from "./subject.ts";
import { switchesOf, tokenOfSwitches } from "./token.ts";
import { following } from "./turns.ts";

function counting(isLocked: boolean, rounds: number) {
  return subjectOf((turns) => {
    const bare = new BareThreads(turns), threads = threadsOf(bare.scheduler), lock = threads.newLock("the count");
    let count = 0;
    function* add() {
      for (let round = 0; round < rounds; round++) {
        if (isLocked) yield* lock.acquire();
        const old = count;
        yield* threads.step();
        count = old + 1;
        yield* isLocked ? lock.release() : threads.step();
      }
    }
    for (const name of "abc") bare.start(name, add());
    bare.run();
    return count === 3 * rounds ? undefined : { kind: "lost update", count };
  });
}

/** Two threads of three steps each, which note the order that they ran in. */
function interleaving(orders: string[]) {
  return subjectOf((turns) => {
    const bare = new BareThreads(turns);
    let order = "";
    for (const name of "ab") {
      bare.start(
        name,
        function* () {
          for (let step = 0; step < 3; step++) {
            if (step > 0) yield* bare.scheduler.step();
            order += name;
          }
        }(),
      );
    }
    bare.run();
    orders.push(order);
    return undefined;
  });
}

Deno.test("a lost update is found, shrunk to one pre-emption in the first round, and replayed from its token", () => {
  const subject = counting(false, 30), { found } = straightThrough(sample(subject, { runs: 100 }));
  assert(found!.preemptions > 5);
  const shrunk = straightThrough(shrink(subject, found!));
  assertEquals([shrunk.preemptions, shrunk.isFewest, shrunk.switches.at(-1)!.at], [1, true, 0]);
  const token = tokenOfSwitches("counting", shrunk.switches);
  const again = straightThrough(attempt(subject, following(switchesOf(token, "counting")!)));
  assertEquals(again.found!.failure, shrunk.failure);
  assertEquals(switchesOf(token, "another"), undefined);
  for (const bad of ["", "s", token.slice(0, -1), token + "A", token.replace("B", "C"), ` ${token}`]) {
    assertThrows(() => switchesOf(bad, "counting"), OptionError);
  }
});

Deno.test("with a lock, no schedule fails, and the search says how far that is proved", () => {
  const { runs, found } = straightThrough(sample(counting(true, 3), { runs: 200 }));
  assertEquals([runs, found], [200, undefined]);
  const proof = straightThrough(enumerate(counting(true, 1), { preemptions: 2 }));
  assertEquals([proof.found, proof.provedUpTo], [undefined, 2]);
  assertEquals(straightThrough(enumerate(counting(true, 1), { preemptions: 2, runs: 10 })).provedUpTo, 0);
});

Deno.test("each bound gives exactly the interleavings that have so many pre-emptions", () => {
  const counts = [0, 1, 2, 3, 4, 9].map((preemptions) => {
    const orders: string[] = [];
    assertEquals(straightThrough(enumerate(interleaving(orders), { preemptions })).provedUpTo, preemptions);
    return new Set(orders).size;
  });
  assertEquals(counts, [2, 6, 14, 18, 20, 20]);
});

Deno.test("a run depends on its number alone, so a search can be shared out", () => {
  const [whole, odd]: string[][] = [[], []];
  straightThrough(sample(interleaving(whole), { runs: 40 }));
  let run = 6;
  const passedElsewhere = function* () {
    yield;
    return run++ % 2 === 0;
  };
  straightThrough(sample(interleaving(odd), { runs: 40, passedElsewhere }));
  assertEquals(odd, whole.filter((_, run) => run < 6 || run % 2 === 1));
});

Deno.test("threads that spin or yield until a third has run are no hang", () => {
  for (const yields of [true, false]) {
    const subject = subjectOf((turns) => {
      const bare = new BareThreads(turns);
      let isSet = false;
      for (const name of "ab") {
        bare.start(
          name,
          function* () {
            while (!isSet) yields ? yield : yield* bare.scheduler.step();
          }(),
        );
      }
      bare.start(
        "c",
        function* () {
          yield* bare.scheduler.step();
          isSet = true;
        }(),
      );
      return bare.run() ? undefined : { kind: "hang" };
    });
    assertEquals(straightThrough(sample(subject, { runs: 30 })).found, undefined);
    const proof = straightThrough(enumerate(subject, { preemptions: yields ? 2 : 0 }));
    assertEquals([proof.found, proof.provedUpTo], [undefined, yields ? 2 : -1]);
  }
});

Deno.test("a subject that does not repeat itself is refused, not proved", () => {
  let runs = 0;
  const subject = subjectOf((turns) => void turns.next(++runs + 2, "stops", [1, 2]));
  assertThrows(() => straightThrough(enumerate(subject, { preemptions: 1 })), Unrepeatable);
});
