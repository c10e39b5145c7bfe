import type { Wrong } from "../../../tools/testing/labs.ts";
import { wrongIn } from "../../../tools/testing/wrong_in.ts";

const priority = wrongIn("priority.ts"), feedback = wrongIn("feedback.ts");

const PICK = "rankOf(thread) > rankOf(best)";
const USE = "(thread.runningTicks - ticksAtBoost.get(key)!) / inputs.quantum";
const PREEMPTS = "const own = levelOf(running),";

export default [
  priority("the lowest number goes first", "highest", "B, which ranks highest", [PICK, PICK.replace(">", "<")]),
  priority("pick gives an index", "highest", "none of the threads", ["return best;", "return threads.indexOf(best);"]),
  priority("pick is a generator", "highest", "have no *", ["pick(", "*pick("]),
  priority("pick starts from nobody", "highest", "priority.ts:5", ["best = threads[0]", "best"]),
  priority("a higher thread waits for the timer", "preempt", "true: B ranks higher than A", [
    "return ready.some((thread) => rankOf(thread) > own);",
    "return false;",
  ]),
  priority("the timer pre-empts for a lower thread", "preempt", "false: no ready thread", [
    "ready.some((thread) => rankOf(thread) >= own)",
    "true",
  ]),
  priority("only the first ready thread is looked at", "preempt", "true: C ranks", [
    "ready.some((thread) => rankOf(thread) > own)",
    "rankOf(ready[0]) > own",
  ]),
  priority("the last of equals wins", "turns", "the first of those", [PICK, PICK.replace(">", ">=")]),
  priority("equals never get a turn", "turns", "at least as high", [">= own", "> own"]),
  priority("an equal pre-empts at once", "turns", '"change"', ["> own", ">= own"]),
  priority("the running thread borrows nothing", "donation", "High (50) waits for Low", [
    "rankOf(running)",
    "running.priority",
  ]),
  priority("donations add up", "donation", "the highest counts", [
    "Math.max(rank, rankOf(donor, seen))",
    "rank + rankOf(donor, seen)",
  ]),
  priority("a donation is written into the thread", "donation", "changes no thread", [
    "return rank;",
    "return (thread as { priority: number }).priority = rank;",
  ]),
  priority(
    "a donation is never given back",
    "donation",
    "the donors go",
    ["let rank = thread.priority;", "let rank = Math.max(thread.priority, loans.get(thread) ?? 0);"],
    ["return rank;", "if (rank > thread.priority) loans.set(thread, rank);\nreturn rank;"],
    ["function rankOf", "const loans = new Map<Thread, number>();\nfunction rankOf"],
  ),
  priority("only direct donors count", "chains", "waits for Link1", ["rankOf(donor, seen)", "donor.priority"]),
  priority("a circle of donors is followed for ever", "chains", "A (10) waits for B", ["if (!seen.has(donor)) ", ""]),
  priority(
    "donors are told apart by their names",
    "inversion",
    "waits for thread",
    ["seen.add(thread)", "seen.add(thread.name)"],
    ["seen.has(donor)", "seen.has(donor.name)"],
  ),
  feedback("the use is counted in ticks", "levels", "so level 0", [USE, USE.replace(" / inputs.quantum", "")]),
  feedback("the quantum is taken to be 100", "levels", "quantum is 40", [USE, USE.replace("inputs.quantum", "100")]),
  feedback("a thread drops a quantum late", "levels", "a use of 10, so level 1", ["use >= limit", "use > limit"]),
  feedback("the deepest level goes first", "levels", "ranks highest", ["Math.min(...levels)", "Math.max(...levels)"]),
  feedback(
    "timer interrupts are counted, not ticks",
    "accounting",
    "Cheat sleeps",
    [USE, "timers.get(thread) ?? 0"],
    ["let boosts = 0;", "let boosts = 0;\nconst timers = new Map<Thread, number>();"],
    [PREEMPTS, `if (cause === "timer") timers.set(running, (timers.get(running) ?? 0) + 1);\n${PREEMPTS}`],
  ),
  feedback("there is no boost", "boost", "since the boost at tick 100000", ["due > boosts", "false"]),
  feedback("a boost needs a question at its very tick", "boost", "since the boost", [
    "due > boosts",
    "due > boosts && inputs.now % (BOOST_PERIOD * inputs.quantum) === 0",
  ]),
  feedback("there is only one boost", "boost", "at tick 80000", ["due > boosts", "due > 0 && boosts === 0"]),
  feedback("after a boost nobody sinks", "boost", "since the boost", ["boosts = due;", "boosts = 0.5;"]),
  feedback(
    "the tick is read only once",
    "boost",
    "since the boost",
    ["inputs.now", "now"],
    ["let boosts = 0;", "let boosts = 0;\nconst { now } = inputs;"],
  ),
  feedback("threads are told apart by their names", "times", "on feedback.ts", ["thread.id", "thread.name"]),
] satisfies Wrong[];
