// The shell at a real terminal, from source and as the built executable.
import { assert, assertEquals } from "@std/assert";
import { compile, Disk } from "../../mod.ts";
import { buildNachos } from "../build/executable.ts";
import { inSandbox, NACHOS_COMMAND, type Sandbox } from "../testing/sandbox.ts";
import { eventually, Tmux } from "./tmux.ts";

const [UP, DOWN, RIGHT, LEFT] = [..."ABCD"].map((letter) => `\x1b[${letter}`);
const [HOME, CTRL_C, CTRL_D, CTRL_Z, CTRL_BACKSLASH, BACKSPACE] = "\x01\x03\x04\x1a\x1c\x7f";

const PROGRAMS = {
  spin: `printf("spinning\\n"); for (;;);`,
  chatter: `for (;;) puts("on and on");`,
  ask: `char name[40]; printf("name? "); fgets(name, 40, stdin); printf("hello %s", name);`,
  deaf: `char c; printf("deaf> "); for (;;) Read(&c, 1, 0);`,
  // Leaves a child behind, which prints once the shell has taken the keys that were typed ahead.
  later: `if (argc < 2) return Exec("later child") < 0;
    for (int i = 0, info[5]; i < 200000; i++) Stat("/", info); puts("news");`,
};

interface Scenario {
  script: string;
  play(terminal: Tmux, box: Sandbox): Promise<void>;
}

const SCENARIOS: Record<string, Scenario> = {
  "line editing and history": {
    script: "export TERM=dumb; nachos shell",
    async play(terminal) {
      await terminal.shows(">>");
      terminal.type(`cho wrld${LEFT.repeat(3)}ox${BACKSPACE}${HOME}e${RIGHT}${CTRL_Z}\r`);
      await terminal.shows(">> echo world", "world", ">>");
      terminal.type("echo größe 文件\r");
      await terminal.shows("größe 文件", ">>");
      terminal.type(UP + UP);
      await terminal.shows("größe 文件", ">> echo world");
      terminal.type(`${DOWN}${BACKSPACE}\r`);
      await terminal.shows("größe 文件", ">> echo größe 文", "größe 文", ">>");
      terminal.type(`cho ${"x".repeat(40)}${HOME}e\r`);
      await terminal.shows("größe 文", `>> echo ${"x".repeat(32)}`, "x".repeat(8), "x".repeat(40), ">>");
      terminal.type("echo -n partial\r");
      await terminal.shows("partial>>");
      terminal.type(`xit 7${HOME}e\r`);
      await terminal.shows("partial>> exit 7", "[status 7]");
    },
  },
  "Ctrl-D ends cat, and then the shell": {
    script: "nachos shell",
    async play(terminal, box) {
      await terminal.shows(">>");
      terminal.type(`cat > f\rone\r${CTRL_D}`);
      await terminal.shows(">> cat > f", "one", ">>");
      terminal.type(UP);
      await terminal.shows("one", ">> cat > f");
      terminal.type(`${LEFT}${LEFT}>\rtwo${CTRL_D}${CTRL_D}`);
      await terminal.shows(">> cat >> f", "two", ">>");
      terminal.type(CTRL_D);
      await terminal.shows("two", ">>", "[status 0]");
      assertEquals(Disk.fromBytes(box.read("DISK_0")).readTextFile("/f"), "one\ntwo");
    },
  },
  "Ctrl-C ends the command, or discards the line": {
    script: "nachos shell",
    async play(terminal) {
      await terminal.shows(">>");
      terminal.type("spin | cat || echo dropped\r");
      await terminal.shows("spinning");
      terminal.type(`typed ahead${CTRL_C}`);
      await terminal.shows("spinning", "^C", ">>");
      terminal.type("echo $?\recho discarded");
      await terminal.shows("130", ">> echo discarded");
      terminal.type(CTRL_C);
      await terminal.shows(">> echo discarded^C", ">>");
      terminal.type("ask\rhalf");
      await terminal.shows("name? half");
      terminal.type(CTRL_C);
      await terminal.shows("name? half^C", ">>");
      terminal.type("halt\r");
      await terminal.shows(">> halt", "[status 0]");
    },
  },
  "keys typed ahead wait for their reader": {
    script: `while [ ! -e go ]; do sleep 0.05; done; nachos shell`,
    async play(terminal, box) {
      terminal.type(`ask\rAda\recho last\r${CTRL_D}`);
      await terminal.shows("ask", "Ada", "echo last");
      box.write("go", "");
      await terminal.shows(">> ask", "name? Ada", "hello Ada", ">> echo last", "last", ">>", "[status 0]");
    },
  },
  "a long paste arrives whole, whatever its line ends": {
    script: "nachos shell",
    async play(terminal) {
      await terminal.shows(">>");
      terminal.type(`wc\r${"one two\r\nthree\nfour\r".repeat(1000)}${CTRL_D}`);
      await terminal.shows("3000 4000 19000", ">>");
    },
  },
  "a paste of one long line arrives whole, and can be edited": {
    script: "nachos shell",
    async play(terminal, box) {
      const text = "0123456789 größe ".repeat(2000) + "\u2028 and \u2029 are text too: ";
      await terminal.shows(">>");
      terminal.type(`cat > f\r${text}ac${LEFT}b\r${CTRL_D}${CTRL_D}`);
      await terminal.shows(">>", "[status 0]");
      assertEquals(Disk.fromBytes(box.read("DISK_0")).readTextFile("/f"), `${text}abc\n`);
    },
  },
  "output does not destroy the line that is being typed": {
    script: "nachos shell",
    async play(terminal) {
      await terminal.shows(">>");
      terminal.type("x");
      await terminal.shows(">> x");
      terminal.type(`${BACKSPACE}later\recho ac${LEFT}`);
      await terminal.shows(">> later", ">> news", "echo ac");
      terminal.type("b\r");
      await terminal.shows("echo abc", "abc", ">>");
    },
  },
  "waiting for a key uses no CPU": {
    script: "nachos shell",
    async play(terminal) {
      // Fields 14 and 15: user and system time, in hundredths of a second.
      const cpuTime = () =>
        Deno.readTextFileSync(`/proc/${terminal.pid}/stat`).split(" ").slice(13, 15).map(Number)
          .reduce((user, system) => user + system);
      await terminal.shows(">>");
      terminal.type("x");
      await terminal.shows(">> x");
      const before = cpuTime();
      await new Promise((resolve) => setTimeout(resolve, 1000));
      assert(cpuTime() - before <= 5);
    },
  },
  "Ctrl-\\ ends a first program that reads for ever": {
    script: "nachos run deaf",
    async play(terminal) {
      await terminal.shows("deaf>");
      terminal.type("x");
      await terminal.shows("deaf> x");
      terminal.type(CTRL_BACKSLASH);
      await terminal.shows("deaf> x", "[status 130]");
    },
  },
  "Ctrl-C ends a first program that does not read": {
    script: "nachos run spin",
    async play(terminal) {
      await terminal.shows("spinning");
      terminal.type(CTRL_C);
      await terminal.shows("spinning", "^C[status 130]");
    },
  },
  "the tick limit restores the terminal": {
    script: "nachos shell --max-ticks 9000000 2> /dev/null",
    async play(terminal) {
      await terminal.shows(">>");
      terminal.type("spin\r");
      await terminal.shows("spinning", "[status 124]");
    },
  },
  "a run in the background is not stopped": {
    script: "set -m; nachos run echo hello & set +m; wait $!",
    play: (terminal) => terminal.shows("hello", "[status 0]"),
  },
  "with the output in a file, Ctrl-C and Ctrl-D still work": {
    script: "nachos shell > out",
    async play(terminal, box) {
      const outputIs = (text: string) => eventually(() => box.list().includes("out") && box.readText("out"), text);
      await outputIs(">> ");
      terminal.type("ask\r");
      await outputIs(">> name? ");
      terminal.type(CTRL_C);
      await outputIs(">> name? >> ");
      terminal.type(`cat\rone\r${CTRL_D}echo two\r${CTRL_D}`);
      await terminal.shows("[status 0]");
      assertEquals(box.readText("out"), ">> name? >> one\n>> two\n>> ");
    },
  },
};

SCENARIOS["-s steps as far as it is told, and a signal is heard at its prompt"] = {
  script: "nachos -s -x spin 2> steps; status=$?; grep -c '^\\[' steps; (exit $status)",
  async play(terminal, box) {
    const prompts = () => box.list().includes("steps") ? box.readText("steps").split("step (").length - 1 : 0;
    for (const [count, keys] of ["\r", "1x\x7f2\r\r"].entries()) {
      await eventually(prompts, count + 1);
      terminal.type(keys);
    }
    await eventually(prompts, 4);
    const ticks = Array.from(box.readText("steps").matchAll(/^\[ *(\d+)\]/gm), ([, tick]) => Number(tick));
    assert(ticks[2] - ticks[1] >= 12, `${ticks}`);
    Deno.kill(terminal.pid, "SIGTERM");
    await terminal.shows("4", "[status 130]");
  },
};

SCENARIOS["Ctrl-C ends a run whose reader has stalled"] = {
  script: `mkfifo pipe; exec 3<> pipe; nachos run sh -c chatter > pipe`,
  async play(terminal) {
    await new Promise((resolve) => setTimeout(resolve, 2000));
    terminal.type(CTRL_C);
    await terminal.shows("^C[status 130]");
  },
};

for (const signal of ["SIGTERM", "SIGHUP", "SIGQUIT"] as const) {
  SCENARIOS[`${signal} restores the terminal`] = {
    script: "nachos shell",
    async play(terminal) {
      await terminal.shows(">>");
      terminal.type("x");
      await terminal.shows(">> x");
      Deno.kill(terminal.pid, signal);
      await terminal.shows(">> x", "[status 130]");
    },
  };
}

async function playAll(test: Deno.TestContext, nachos: readonly string[]) {
  const disk = Disk.format({ system: true });
  for (const [name, body] of Object.entries(PROGRAMS)) {
    const source = `#include <stdio.h>\n#include <syscall.h>\nint main(int argc, char **argv) { ${body} }`;
    disk.writeFile(`/${name}`, compile(source));
  }
  for (const [name, { script, play }] of Object.entries(SCENARIOS)) {
    await test.step(
      name,
      inSandbox(async (box) => {
        box.write("DISK_0", disk.bytes());
        const terminal = new Tmux(box, nachos, script);
        try {
          await play(terminal, box);
        } finally {
          terminal.close();
        }
      }),
    );
  }
}

Deno.test("the terminal, from source", (test) => playAll(test, NACHOS_COMMAND));

Deno.test("the terminal, with the built executable", (test) =>
  inSandbox((box) => playAll(test, [buildNachos(box.folder)[0]]))());
