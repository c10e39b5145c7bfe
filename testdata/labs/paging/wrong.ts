import type { Wrong } from "../../../tools/testing/labs.ts";
import { wrongIn } from "../../../tools/testing/wrong_in.ts";

const fifo = wrongIn("fifo.ts"), clock = wrongIn("clock.ts"), own = wrongIn("own.ts");

const DROP = "queue.splice(queue.indexOf(frame), 1);";
const SWEEP = "while (frames.clearReferenced(hand))";
const MOVE_ON = "const frame = hand;\n      hand = (hand + 1) % frames.count;";
const CHANCE = " + frames.random(100) / 50";

export default [
  fifo("the newest page goes", "fifo", "oldest first, 0:A1 1:A2 2:A3", ["queue[0]", "queue.at(-1)!"]),
  fifo("the victim is taken off the queue twice", "fifo", "with A3", ["queue[0]", "queue.shift()!"]),
  fifo("a frame's number is used as its place in the queue", "fifo", "oldest first", [DROP, "queue.splice(frame, 1);"]),
  fifo("victim gives nothing", "fifo", "the number of a frame", ["return queue[0];", "queue[0];"]),
  fifo("a freed frame is taken to be the oldest", "fifo-freed", "B-ends", [DROP, "queue.shift();"]),
  fifo(
    "the frames are taken in turn, whatever was freed",
    "fifo-freed",
    "B-ends",
    ["return queue[0];", "return turn++ % queue.length;"],
    ["const queue", "let turn = 0;\nconst queue"],
  ),
  clock("the hand starts at 0 each time", "clock", "from the hand on", [SWEEP, `hand = 0;\n${SWEEP}`]),
  clock("the hand stays on the victim", "clock", "leaving", [MOVE_ON, "const frame = hand;"]),
  clock("the marks are never cleared", "clock", "clock.ts:7", ["clearReferenced", "isReferenced"]),
  clock("the hand runs off the end", "clock", "clock.ts:7", [
    `${SWEEP} hand = (hand + 1) % frames.count`,
    `${SWEEP} hand++`,
  ]),
  clock("the hand passes only one page", "clock", "leaving", [SWEEP, SWEEP.replace("while", "if")]),
  clock("every mark is cleared at each fault", "clock", "leaving", [
    "return frame;",
    "for (let other = 0; other < frames.count; other++) frames.clearReferenced(other);\nreturn frame;",
  ]),
  clock(
    "the hand is moved on by whatever is freed",
    "clock-freed",
    "-ends",
    [MOVE_ON, "const frame = hand;"],
    ["victim()", "freed(frame: number): void {\nhand = (frame + 1) % frames.count;\n},\nvictim()"],
  ),
  own("it evicts what was used longest ago", "loops", "at most 815 faults", [CHANCE, ""], ["0.97", "0.5"]),
  own("it remembers only the last mark", "scans", "at most 696 faults", ["0.97", "0"]),
  own("it does not look at dirt", "writes", "writes to swap", ["frames.isDirty(frame) ? 1 : 0", "0"]),
  own("it keeps dirty pages for ever", "writes", "at most 589 faults", ["isDirty(frame) ? 1", "isDirty(frame) ? 500"]),
  own("it asks about a frame that is free", "loops", "own.ts:8", ["scores[frame] = 0;", "frames.isDirty(frame + 1);"]),
  own("its scores never fade", "programs", "multiply two matrices", ["0.97", "1"], [
    CHANCE,
    " + frames.random(9)",
  ]),
] satisfies Wrong[];
