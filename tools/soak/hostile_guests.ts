// Hostile guests: wild system calls, random instructions and broken executables, each beside an innocent process.
// The kernel must not throw or leak, the disk must check clean, and the bystander must notice nothing.
import { assertEquals } from "@std/assert";
import { ABIS, type ParameterKind, SYSTEM_CALLS } from "../../lib/abi/system_calls.ts";
import { boot } from "../../lib/api/boot.ts";
import { withLiveImage } from "../../lib/api/disk.ts";
import { EMPTY_SEGMENT } from "../../lib/exe/executable.ts";
import { encodeNoff } from "../../lib/exe/noff.ts";
import { PAGER_NAMES, SCHEDULER_NAMES } from "../../lib/kernel/options.ts";
import { ARGUMENTS_START, STACK_BYTES } from "../../lib/kernel/memory/address_map.ts";
import { INSTRUCTIONS } from "../../lib/machine/instructions.ts";
import { viewOf, wordsToBytes } from "../../lib/support/bytes.ts";
import { Random } from "../../lib/support/random.ts";
import { encodeText } from "../../lib/support/text.ts";
import { traceLine } from "../../lib/trace/trace.ts";
import { compile, type CustomCall, Disk, type Guest, type RunEvent } from "../../mod.ts";
import type { SoakPart } from "./part.ts";
import bystanderText from "./guests/bystander.c" with { type: "text" };
import callerText from "./guests/caller.c" with { type: "text" };
import stubsText from "./guests/stubs.S" with { type: "text" };

const [KEEP_GOING, REPORT, NEXT_CALL] = [900, 901, 902];
const CALLS_PER_SEED = 2000;
const ARENA_BYTES = 8192;

const built = new Map<string, Uint8Array>();
function programOf(text: string): Uint8Array {
  if (!built.has(text)) built.set(text, compile({ "main.c": text, "stubs.S": stubsText }, { symbols: true }));
  return built.get(text)!;
}

/** The bystander starts `hostile` once a round, for as long as `wantsMore` says. */
function runBeside(
  hostile: Uint8Array,
  random: Random,
  wantsMore: (rounds: number) => boolean,
  nextCall?: CustomCall,
): void {
  const disk = Disk.format({ size: random.pick(["24K", "128K"]) });
  disk.writeFile("/bystander", programOf(bystanderText));
  disk.writeFile("/hostile", hostile, { mode: 7 });
  let rounds = 0;
  let unharmed: number | undefined;
  const fromBystander = (call: CustomCall): CustomCall => (guest) => guest.process === 1 ? call(guest) : -1;
  const options = {
    seed: random.word(),
    quantum: random.pick([3, 30, 100, 1000]),
    frames: random.pick([4, 9, 128]),
    pager: random.pick(PAGER_NAMES),
    // Under priorities, a program that never ends may rightly starve the bystander.
    scheduler: nextCall && random.pick(SCHEDULER_NAMES),
    onEvent: random.below(4) === 0 ? failuresChangeNothing() : undefined,
    systemCalls: {
      [SYSTEM_CALLS.Halt.number]: () => -1, // any process may halt the machine, which would prove nothing
      [KEEP_GOING]: fromBystander(() => Number(wantsMore(rounds++))),
      [REPORT]: fromBystander(({ args }) => unharmed = args[0]),
      ...nextCall && { [NEXT_CALL]: nextCall },
    },
  };

  const { leaks, processes: [bystander] } = withLiveImage(disk, (image) => {
    const kernel = boot(image, [[encodeText("/bystander")]], options, { display: () => {} });
    kernel.console.supply(random.bytes(500));
    kernel.console.supply(null);
    while (kernel.advance(20_000) !== "finished") if (unharmed !== undefined) kernel.stop("halt");
    return kernel.report();
  });
  assertEquals({ unharmed, faulted: bystander.faulted, leaks, problems: disk.check() }, {
    unharmed: 1,
    faulted: false,
    leaks: [],
    problems: [],
  });
}

/** Also sends every event through the tracer, which must turn any guest's bytes into one plain line. */
function failuresChangeNothing(): (event: RunEvent) => void {
  const hasCommitted = new Set<number>();
  return (event) => {
    assertEquals(traceLine(event).match(/\p{Cc}/u), null);
    if (event.type === "call") hasCommitted.delete(event.thread);
    if (event.type === "fs" && event.action === "commit") hasCommitted.add(event.thread);
    // A call may turn out to hold the last reference to a removed file, and then it frees that whatever its result.
    if (event.type === "fs" && event.action === "reclaim") hasCommitted.delete(event.thread);
    if (event.type === "return" && event.error !== undefined) {
      assertEquals(hasCommitted.has(event.thread), false, traceLine(event));
    }
  };
}

const PATHS = [
  "a",
  "b",
  "d",
  "d/a",
  "d/e",
  "d/e/f",
  "../a",
  ".",
  "..",
  "/",
  "",
  "a/",
  "//d//",
  "/hostile",
  "/hostile x y",
  "é",
  "\x1b[2J\n",
]
  .concat(["n".repeat(120), "n".repeat(121), "d/../".repeat(100)]).map((path) => encodeText(path + "\0"));
const WILD = [0, 1, -1, 4, 127, 128, 0x7fffffff, -0x80000000, 0xffffff, 0x1000000, 0x800000, 100_000, 15_000_000]
  .concat([ARGUMENTS_START - 3, ARGUMENTS_START - STACK_BYTES - 2, ARGUMENTS_START - 2 * STACK_BYTES - 50]);
const CALLS = Object.values(SYSTEM_CALLS);
const RARE: readonly unknown[] = [
  SYSTEM_CALLS.Exit,
  SYSTEM_CALLS.ThreadExit,
  SYSTEM_CALLS.Join,
  SYSTEM_CALLS.ThreadJoin,
  SYSTEM_CALLS.ProcessFork,
];
const MAKE_OBJECTS = (["SemCreate", "SemOpen", "LockCreate", "CondCreate"] as const).map((name) =>
  SYSTEM_CALLS[name].number
);

/** Mostly arguments that make sense, or no call would get past its first check. */
function inventCall(random: Random, guest: Guest, objects: readonly number[]): number[] {
  const [, arena, threadFunction] = guest.args;
  const wild = (): number => random.below(3) === 0 ? random.word() | 0 : random.pick(WILD);
  const place = (bytes: Uint8Array): number => {
    const address = arena + random.below(ARENA_BYTES - bytes.length);
    guest.writeBytes(address, bytes);
    return address;
  };
  const string = (): number => place(random.below(20) === 0 ? random.bytes(40) : random.pick(PATHS));
  const sensible = (name: string, kind: ParameterKind): number => {
    if (kind === "string") return string();
    if (kind === "strings") return place(wordsToBytes([string(), string(), string()]));
    if (["descriptors", "pair", "status"].includes(kind)) {
      return place(wordsToBytes([0, 0, 0].map(() => random.below(6))));
    }
    if (kind === "object") return random.pick(objects.slice(-4));
    if (kind === "function") return threadFunction;
    if (["source", "target", "message"].includes(kind)) return arena + random.below(ARENA_BYTES);
    if (kind === "mode" || name === "argc") return 1 + random.below(3);
    return /size|position|bytes|ticks/.test(name) ? random.below(random.pick([10, 300, 6000])) : random.below(8);
  };

  if (random.below(50) === 0) return [wild(), wild(), wild(), wild(), wild()];
  let call = random.pick(CALLS);
  if (RARE.includes(call) && random.below(10) > 0) {
    call = random.pick([SYSTEM_CALLS.Open, SYSTEM_CALLS.Write, SYSTEM_CALLS.Create]);
  }
  const args = Object.entries(call.parameters).map(([name, kind]) =>
    random.below(8) === 0 ? wild() : sensible(name, kind)
  );
  return [call.number, ...args, wild(), wild(), wild(), wild()].slice(0, 5);
}

export const fuzzedCalls: SoakPart = {
  name: "calls",
  defaultCount: 10_000_000,
  run(seed) {
    const random = new Random(seed);
    // A guest that has overwritten its own program may ask for calls, without end, with no place to put them.
    let requests = 0, calls = 0;
    const lastCalls = new Map<string, number>(), objects = new Map<number, number[]>();
    runBeside(programOf(callerText), random, (rounds) => requests < CALLS_PER_SEED && rounds < 200, (guest) => {
      if (requests++ >= CALLS_PER_SEED) return 0;
      const { process, args: [request, , , lastResult] } = guest, thread = `${process} ${request}`;
      const ids = objects.get(process) ?? objects.set(process, [0]).get(process)!;
      if (MAKE_OBJECTS.includes(lastCalls.get(thread)!) && lastResult > 0) ids.push(lastResult);
      const words = inventCall(random, guest, ids);
      lastCalls.set(thread, words[0]);
      guest.writeBytes(request, wordsToBytes(words));
      calls++;
      return 1;
    });
    return calls;
  },
};

/** Few registers, near branches and small offsets, so that a program lives for more than a moment. */
function randomInstruction(random: Random, length: number): number[] {
  const { bits, operands, name } = random.pick([...INSTRUCTIONS.values()]);
  const register = (): number => random.pick([0, 2, 4, 5, 6, 8, 9, 29]);
  const fields = register() << 21 | register() << 16;
  if (random.below(200) === 0) return [random.word()];
  if (name === "syscall") return [0x24020000 | random.pick(CALLS).number, bits];
  if (["break", "jr", "jalr"].includes(name) && random.below(10) > 0) return [0];
  if (operands === "target") return [bits | random.below(length)];
  if (operands.endsWith("branch")) {
    return [bits | fields & (operands === "rs,branch" ? 31 << 21 : -1) | random.below(24) - 8 & 0xffff];
  }
  if (operands === "rt,offset(rs)" && random.below(20) > 0) {
    return [bits | register() << 16 | 4 * (length + random.below(200))];
  }
  return [
    bits | fields |
    (bits >>> 26 === 0 ? register() << 11 | random.below(32) << 6 : random.pick([1, 4, 0x800, random.below(0x10000)])),
  ];
}

export const randomPrograms: SoakPart = {
  name: "instructions",
  defaultCount: 10_000,
  run(seed) {
    const random = new Random(seed);
    const length = 300;
    const words = Array.from({ length }, () => randomInstruction(random, length)).flat().slice(0, length);
    const code = { address: 0, bytes: wordsToBytes(words) };
    const abi = random.pick(ABIS);
    const segments = { code, readOnly: EMPTY_SEGMENT, data: EMPTY_SEGMENT, bss: { address: 4 * length, size: 4096 } };
    runBeside(encodeNoff(segments, abi, { abi, symbols: [] }), random, (rounds) => rounds < 2);
    return 1;
  },
};

export const brokenPrograms: SoakPart = {
  name: "executables",
  defaultCount: 10_000,
  run(seed) {
    const random = new Random(seed);
    const whole = programOf(bystanderText);
    const file = whole.slice(0, random.below(4) === 0 ? random.below(whole.length) : whole.length);
    for (let changes = 1 + random.below(3); changes > 0 && file.length >= 52; changes--) {
      // The header, anywhere, or the trailer.
      const offset = random.pick([
        4 * random.below(13),
        random.below(file.length - 3),
        file.length - 4 - random.below(48),
      ]);
      viewOf(file).setInt32(offset, random.pick([...WILD, random.below(file.length), random.word()]), true);
    }
    runBeside(file, random, (rounds) => rounds < 2);
    return 1;
  },
};
