// Debian's GDB drives `nachos gdbserver`, and is the judge of what our own debugger reads from DWARF, ours and GCC's.
import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { Debugger, Disk, toNoff } from "../../mod.ts";
import { LIST, RACE } from "../testing/debugging.ts";
import { inSandbox, NACHOS_COMMAND, type Sandbox } from "../testing/sandbox.ts";

const quote = (word: string) => `'${word.replaceAll("'", "'\\''")}'`;

/** What GDB says to each command, with p.elf attached to /p. */
async function gdb(box: Sandbox, commands: readonly string[], serverFlags = ""): Promise<string[]> {
  const attach = `target remote | ${NACHOS_COMMAND.map(quote).join(" ")} gdbserver ${serverFlags} p`;
  const lines = [
    "set remotetimeout 60",
    "set width 0",
    attach,
    ...commands.flatMap((command) => ["echo @@@", command]),
  ];
  const { stdout } = await box.sh(
    `gdb-multiarch -q -nx -batch p.elf ${lines.map((line) => `-ex ${quote(line)}`).join(" ")} 2>&1`,
  );
  return stdout.split("@@@").slice(1);
}

async function assertDialogue(
  box: Sandbox,
  steps: readonly (readonly [string, RegExp?])[],
  serverFlags = "",
): Promise<void> {
  const answers = await gdb(box, steps.map(([command]) => command), serverFlags);
  steps.forEach(([command, wanted = /^/], index) => assertMatch(answers[index], wanted, `${index}: ${command}`));
}

async function buildWithOurs(box: Sandbox, source: string, level = "-O0"): Promise<void> {
  box.write("p.c", source);
  await box.ok("cc", "-g", level, "p.c", "-o", "p", "--elf", "p.elf");
  install(box, box.read("p"));
}

function install(box: Sandbox, program: Uint8Array): Disk {
  const disk = Disk.format({ size: "1M" });
  disk.writeFile("/p", program);
  box.write("DISK_0", disk.bytes());
  return disk;
}

/** LIST without the library, but for a `printf` that shows a number's last digit. */
const BARE_LIST = LIST.replace(/#include.*/g, "") + `
void *calloc(unsigned count, unsigned size) { static int heap[64], used; return heap + (used += size / 4); }
char *strcpy(char *to, const char *from) { for (int i = 0; (to[i] = from[i]); i++); return to; }
int printf(const char *format, int number) { char text[2] = {'0' + number % 10, '\\n'}; return Write(text, 2, 1); }`;
const PRELUDE = `#define NULL 0
void *calloc(unsigned, unsigned); char *strcpy(char *, const char *); int printf(const char *, int), Write(char *, int, int);`;
const START = `.section .text.__start, "ax"; .globl __start, Write
__start: jal main; move $4, $2; li $2, 1; syscall
Write: li $2, 8; syscall; jr $31\n`;
const GCC =
  "mipsel-linux-gnu-gcc -march=mips1 -mfp32 -msoft-float -mno-abicalls -fno-pic -G0 -ffreestanding -nostdlib " +
  "-static -no-pie -w -include prelude.h -Wl,--build-id=none -T nachos.ld start.s p.c -o p.elf";

async function buildWithGcc(box: Sandbox, flags: string): Promise<Disk> {
  box.write("p.c", BARE_LIST);
  box.write("prelude.h", PRELUDE);
  box.write("start.s", START);
  box.write("nachos.ld", Deno.readFileSync(new URL("../../lib/userland/sdk/nachos.ld", import.meta.url)));
  assertEquals((await box.sh(`${GCC} ${flags}`)).stderr, "");
  return install(box, toNoff(box.read("p.elf")));
}

const LINES_AND_BACK: readonly (readonly [string, RegExp?])[] = [
  ["break p.c:22", /file p\.c, line 22/],
  ["continue", /Breakpoint 1, push \(head=0x0.*, value=1\) at p\.c:22/],
  ["next", /^23\t/],
  ["step", /^square \(x=1\) at p\.c:11/],
  ["backtrace", /#0 {2}square.*\n#1 .* push .*:23\n#2 .* main \(\) at p\.c:34\n(?!#)/],
  ["finish", /Value returned is \$1 = 1/],
  ["next 6", /^29\t/m],
  ["print *node", /{value = 1, next = 0x0.*, name = "item.*", color = BLUE, flag = 5, delta = -3}/],
  ["delete"],
  ["break fact if n == 1"],
  ["continue", /^9\n\nBreakpoint 2, fact \(n=1\)/],
  ["delete"],
  ["reverse-finish", /fact \(n=2\) at p\.c:17/],
  ["next", /^18\t/],
  ["info locals", /^below = 1\n$/],
  ["reverse-next", /^17\t/],
  ["reverse-step", /^15\t/],
  ["watch total"],
  ["reverse-continue", /Old value = 6\nNew value = 3\n.*square \(x=3\) at p\.c:11/],
  ["continue", /Old value = 3\nNew value = 6\n/],
  ["delete"],
  ["rwatch motto"],
  ["continue", /^2?4\n[^]*Value = .*"hello"\n.*p\.c:38/],
  ["delete"],
  ["print total = 1", /Cannot access memory/],
  ["reverse-continue", /No more reverse-execution history/],
  ["continue", /^\[Inferior 1 .* exited with code 020\]/],
];

Deno.test(
  "GDB steps, prints, watches and goes back in a program of ours, and in one of GCC's",
  inSandbox(async (box) => {
    await buildWithOurs(box, LIST);
    await assertDialogue(box, [["info line 22", /^Line 22 of "p\.c"/], ...LINES_AND_BACK]);
    await buildWithGcc(box, "-g -O0");
    await assertDialogue(box, LINES_AND_BACK);
  }),
);

Deno.test(
  "GDB sees threads, misses no breakpoint among them, and goes back from a failed assert",
  inSandbox(async (box) => {
    await buildWithOurs(box, RACE);
    box.write("input", "hi\n");
    await assertDialogue(box, [
      ["break p.c:9"],
      ["continue", /hit Breakpoint 1, work/],
      ["info threads", /Thread 2 \((ready|waits for thread 3 to end)\)[^]*Thread 3 .*work[^]*Thread 4 .*work/],
      ["thread apply 1 backtrace", /#1 .* main \(\) at p\.c:14/],
      ["ignore 1 1000"],
      ["watch line"],
      ["continue", /New value = "hi\\n"/],
      ["info breakpoints", /already hit 200 times/],
      ["delete"],
      ["continue", /^got hi\n.*assertion failed.*\n\n.*SIGABRT/],
      ["backtrace", / abort [^]* main \(\) at p\.c:18/],
      ["watch counter"],
      ["reverse-continue", /Old value = \d+\nNew value = \d+\n.*work \(\) at p\.c:9/],
      ["monitor info files", /0 +the console's input/],
      ["maintenance packet mzz", /received: "E01"/],
    ], "--input input --quantum 9");
  }),
);

/** GDB writes an entry value, pads a character array, and labels a null pointer with the start code. */
function normalized(text: string): string {
  return text.replace(/ <[\w+]+>|\\000|\w+@entry=/g, "").trim();
}

Deno.test(
  "our debugger reads the same calls, lines and values as GDB: DWARF 2 to 5, optimized or not",
  inSandbox(async (box) => {
    const builds = [
      "-gdwarf-2 -gstrict-dwarf -O0",
      "-gdwarf-2 -O1",
      "-gdwarf-3 -O2",
      "-gdwarf-4 -Os",
      "-gdwarf-5 -O0",
      "-gdwarf-5 -O2",
      "-O0",
      "-O2",
    ];
    for (const flags of builds) {
      if (flags.startsWith("-g")) await buildWithGcc(box, flags);
      else await buildWithOurs(box, LIST, flags);
      const debug = new Debugger(Disk.fromBytes(box.read("DISK_0")), ["p"]);
      // Both go to the same instructions, each a first visit, and describe the frames there.
      const seen = new Set<number>(), commands: string[] = [], ours: string[] = [];
      for (let steps = 0; debug.go("stepi").reason === "step"; steps++) {
        const { pc, file } = debug.stop.frame!, [before] = new Uint32Array(debug.readMemory(pc - 4, 4).buffer);
        const mayBeDelaySlot = before >>> 26 === 0 ? (before & 0x3e) === 8 : before >>> 26 < 8;
        const isNew = seen.size < seen.add(pc).size;
        if (!isNew || file !== "p.c" || mayBeDelaySlot || steps % 3 !== 0) continue;
        const frames = debug.frames(), level = frames.findIndex(({ inlined }) => !inlined);
        // At an inlined call's first instruction GDB hides the call, so the function around it is what both can name.
        debug.select(debug.stop.thread!, level);
        const variables = debug.variables().filter(({ text }) => text !== "<optimized out>");
        commands.push(`tbreak *${pc}`, "continue", "backtrace", `frame function ${frames[level].function}`);
        ours.push(
          "",
          "",
          frames.filter(({ inlined }) => !inlined).map((frame) => `${frame.function}:${frame.line}`).join(" "),
          "",
        );
        const isPlain = level === 0 && (before >>> 26 & 0x38) !== 0x20;
        for (const expression of isPlain ? [...variables.map(({ name }) => name), "table", "total"] : []) {
          commands.push(`output ${expression}`);
          ours.push(debug.evaluate(expression).text);
        }
      }
      const theirs = await gdb(box, commands);
      assert(commands.length > 80, flags);
      commands.forEach((command, index) => {
        const context = `${flags}: ${command}, after ${
          commands.slice(0, index).findLast((text) => text.startsWith("tbreak"))
        }`;
        if (command.startsWith("output")) {
          assertEquals(normalized(theirs[index]).replace(/^\(.*?\) /, ""), normalized(ours[index]), context);
        } else if (command === "backtrace") {
          const calls = Array.from(
            theirs[index].matchAll(/(\w+) \(.*\) at p\.c:(\d+)/g),
            ([, name, line]) => `${name}:${line}`,
          );
          for (const call of ours[index].split(" ").slice(1)) assertStringIncludes(calls.join(" "), call, context);
          assertStringIncludes(calls.join(" "), ours[index].split(" ")[0], context);
        }
      });
    }
  }),
);
