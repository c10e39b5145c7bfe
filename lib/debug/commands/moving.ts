// The commands that move the machine, forwards and backwards.
import type { Motion } from "../control/motions.ts";
import { setBreakpoint } from "../control/setting.ts";
import type { Work } from "../control/subject.ts";
import { DebuggerError } from "../errors.ts";
import { type Command, type Commands, type Desk, noArguments, required, splitWord, wholeNumber } from "./command.ts";
import { departureOf, printStop } from "./telling.ts";

/** With a count, it ends early at anything but the motion's own end, or for `continue` at anything but a point. */
function* move(desk: Desk, motion: Motion, rest = ""): Work<void> {
  const { session } = desk;
  for (let left = rest === "" ? 1 : wholeNumber(rest, "a count"); left > 0; left--) {
    const from = departureOf(session, motion), stop = yield* session.move(motion);
    printStop(desk, stop, from);
    if (stop.reason !== (motion.endsWith("continue") ? "breakpoint" : "step")) return;
    if (left > 1 && (yield* session.isCalledOff())) return;
  }
}

function motion(name: Motion, aliases: readonly string[], help: string): Commands {
  return { [name]: { aliases, usage: "[N]", help, repeats: "whole", run: (desk, rest) => move(desk, name, rest) } };
}

function* restart({ session }: Desk, rest: string): Work<void> {
  if (rest !== "") throw new DebuggerError("the program's arguments go on the command line of nachos debug");
  if (session.stop.reason !== "start") yield* session.restart();
}

function* advance(desk: Desk, rest: string): Work<void> {
  const point = setBreakpoint(desk.session, required(rest, "a place"), { isTemporary: true });
  try {
    yield* move(desk, "continue");
  } finally {
    desk.session.points.delete(point);
  }
}

const GOTO: Command = {
  usage: "TICK|start|end",
  help: "go to a tick, earlier or later, passing every breakpoint",
  *run(desk, rest) {
    const from = departureOf(desk.session);
    const tick = /^(start|begin)$/.test(rest)
      ? 0
      : rest === "end"
      ? Infinity
      : wholeNumber(rest, "a tick, start or end");
    printStop(desk, yield* desk.session.goToTick(tick), from);
  },
};

export const FORWARD_COMMANDS: Commands = {
  run: {
    aliases: ["r"],
    help: "run from the start",
    *run(desk, rest) {
      yield* restart(desk, rest);
      yield* move(desk, "continue");
    },
  },
  start: {
    help: "run from the start, as far as main",
    *run(desk, rest) {
      yield* restart(desk, rest);
      yield* advance(desk, "main");
    },
  },
  ...motion("continue", ["c", "cont"], "go on"),
  ...motion("next", ["n"], "to the next line, over calls"),
  ...motion("step", ["s"], "to the next line, into calls but not into the library"),
  ...motion("finish", ["fin"], "until the selected call returns"),
  ...motion("stepi", ["si"], "one instruction"),
  ...motion("nexti", ["ni"], "one instruction, over calls"),
  advance: { aliases: ["until", "u"], usage: "PLACE", help: "go on as far as a place", run: advance },
};

export const BACKWARD_COMMANDS: Commands = {
  ...motion("reverse-continue", ["rc"], "back to the last breakpoint, or the last change of a watched value"),
  ...motion("reverse-next", ["rn"], "to the line before, over calls"),
  ...motion("reverse-step", ["rs"], "to the line before, into calls"),
  ...motion("reverse-finish", ["rf"], "back to where the selected call was made"),
  ...motion("reverse-stepi", ["rsi"], "one instruction back"),
  ...motion("reverse-nexti", ["rni"], "one instruction back, over calls"),
  goto: GOTO,
  tick: {
    usage: "[TICK]",
    help: "show the tick, or go to one",
    run: (desk, rest) =>
      rest === "" ? desk.print(`At tick ${desk.session.recording.moment.tick}.`) : GOTO.run(desk, rest),
  },
  record: {
    usage: "[goto TICK]",
    help: "as in GDB, but every run is recorded already",
    run(desk, rest) {
      const [word, tick] = splitWord(rest);
      if (word === "goto") return GOTO.run(desk, tick);
      noArguments(rest.replace(/^full$/, ""));
      desk.print("Every run is recorded from its start.");
    },
  },
};
