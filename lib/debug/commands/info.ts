// `info` and `thread`: variables and registers, and what the kernel knows.
import { PAGE_SIZE } from "../../machine/mmu.ts";
import { counted, escapeText, hex, quoteText } from "../../support/text.ts";
import type { Work } from "../control/subject.ts";
import { type DebugPage, describeDescriptors, describePages, describeThreads } from "../control/system_view.ts";
import { DebuggerError } from "../errors.ts";
import { describeFrame } from "../stack/backtrace.ts";
import { showAddress } from "../values/format.ts";
import { ALL_REGISTERS } from "../values/names.ts";
import { type Commands, type Desk, nameIn, printTable, required, splitWord, wholeNumber } from "./command.ts";
import { printSelectedFrame, variableLines } from "./looking.ts";
import { printPoints } from "./stopping.ts";
import { selectOwnFrame, threadTitle } from "./telling.ts";

function printVariables({ session: { frame }, print }: Desk, areParameters: boolean): void {
  if (frame.scope === undefined) throw new DebuggerError("this function has no debugging information");
  const lines = variableLines(frame, areParameters);
  for (const line of lines.length > 0 ? lines : [areParameters ? "No arguments." : "No locals."]) print(line);
}

function printRegisters(desk: Desk, rest: string): void {
  const { frame } = desk.session, all = [...ALL_REGISTERS, "pc"];
  const rows = (rest.match(/[^\s$,]+/g) ?? all).map((name) => {
    if (!all.includes(name)) throw new DebuggerError(`there is no register ${quoteText(name)}`);
    const value = name === "pc" ? frame.pc : frame.registers[all.indexOf(name)];
    if (value === undefined) return [name, "<not saved>", ""];
    return [name, hex(value), name === "pc" || name === "ra" ? showAddress(value >>> 0, frame) : String(value)];
  });
  printTable(desk, rows);
}

function printThreads(desk: Desk): void {
  const { session } = desk;
  if (!session.hasThread) return desk.print("No thread is left.");
  const rows = describeThreads(session.recording).map(({ id, process, program, state, waitingFor, frame }) => [
    `${id === session.thread.id ? "*" : " "} ${id}`,
    `${process} (${escapeText(program)})`,
    describeFrame(frame),
    waitingFor === undefined ? state : `waits for ${escapeText(waitingFor)}`,
  ]);
  printTable(desk, [["  Id", "Process", "Where", "State"], ...rows]);
}

function printDescriptors(desk: Desk): void {
  const rows = describeDescriptors(desk.session.thread).map(({ descriptor, description, path, position }) => [
    String(descriptor),
    path === undefined ? description : `${quoteText(path)}, ${description}, at position ${position}`,
  ]);
  printTable(desk, [["Fd", "Leads to"], ...rows]);
}

/** Neighbours that differ in nothing but their frames share a row. */
function printPages(desk: Desk): void {
  const pages = describePages(desk.session.thread), runs: DebugPage[][] = [];
  for (const page of pages) {
    const last = runs.at(-1)?.at(-1);
    const isAlike = last?.address === page.address - PAGE_SIZE && last.region === page.region &&
      last.bits === page.bits &&
      (last.frame === undefined) === (page.frame === undefined);
    if (isAlike && (page.frame === undefined || runs.at(-1)!.length < 8)) runs.at(-1)!.push(page);
    else runs.push([page]);
  }
  const rows = runs.map((run) => [
    `${hex(run[0].address)}-${hex(run.at(-1)!.address + PAGE_SIZE - 1)}`,
    run[0].region,
    run[0].bits,
    run[0].frame === undefined ? "in swap" : run.map(({ frame }) => frame).join(" "),
  ]);
  printTable(desk, [["Addresses", "Holds", "Bits", "Frames"], ...rows]);
  const resident = pages.filter(({ frame }) => frame !== undefined).length;
  desk.print(
    `${counted(resident, "page")} in frames, ${pages.length - resident} in swap. w: writable, r: referenced, d: dirty.`,
  );
}

export const INFO_TOPICS: Commands = {
  locals: { help: "the selected call's variables", run: (desk) => printVariables(desk, false) },
  args: { help: "its arguments", run: (desk) => printVariables(desk, true) },
  registers: { aliases: ["r"], usage: "[NAME...]", help: "its registers", run: printRegisters },
  breakpoints: { aliases: ["watchpoints"], help: "breakpoints, watchpoints and catchpoints", run: printPoints },
  threads: { help: "the threads of all processes, and what each waits for", run: printThreads },
  files: { help: "the process's descriptors", run: printDescriptors },
  pages: { help: "the process's pages that are in frames or in swap", run: printPages },
};

function* forEachThread(desk: Desk, command: string): Work<void> {
  const { session, session: { thread, level, stop } } = desk;
  try {
    for (const { id } of describeThreads(session.recording)) {
      session.selectThread(id);
      desk.print(`In ${threadTitle(session)}:`);
      yield* desk.run(command);
      if (session.stop !== stop) return;
    }
  } finally {
    if (session.stop === stop) session.selectThread(thread.id);
    if (session.stop === stop) session.selectFrame(level);
  }
}

export const SYSTEM_COMMANDS: Commands = {
  info: {
    aliases: ["i"],
    usage: "TOPIC",
    help: Object.keys(INFO_TOPICS).join(", "),
    run(desk, rest) {
      const [topic, operands] = splitWord(required(rest, `one of ${Object.keys(INFO_TOPICS).join(", ")}`));
      return INFO_TOPICS[nameIn(INFO_TOPICS, topic, "info ")].run(desk, operands);
    },
  },
  thread: {
    aliases: ["t"],
    usage: "[N|apply all CMD]",
    help: "select a thread of any process",
    run(desk, rest) {
      const command = /^apply\s+all\s+(?!t\b|th)(.+)$/s.exec(rest)?.[1];
      if (command !== undefined) return forEachThread(desk, command);
      if (rest !== "") {
        desk.session.selectThread(wholeNumber(rest, "a thread's number, or apply all and a command"));
        selectOwnFrame(desk.session);
      }
      desk.print(`[${rest === "" ? "This is" : "Switching to"} ${threadTitle(desk.session)}]`);
      printSelectedFrame(desk);
    },
  },
};
