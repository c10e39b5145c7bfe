// `nachos debug` at a real terminal, from source and as the built executable.
import { buildNachos } from "../build/executable.ts";
import { diskWith } from "../testing/debugging.ts";
import { inSandbox, NACHOS_COMMAND } from "../testing/sandbox.ts";
import { Tmux } from "./tmux.ts";

const [UP, LEFT, CTRL_C, CTRL_D] = ["\x1b[A", "\x1b[D", "\x03", "\x04"];

const SOURCE = `#include <stdio.h>
char name[9];
int main(void) {
printf("name? ");
fgets(name, 9, stdin);
printf("hi %s", name);
for (;;);
}`;

for (const way of ["source", "the executable"]) {
  Deno.test(
    `the debugger has editing, history, typed input and Ctrl-C, from ${way}`,
    inSandbox(async (box) => {
      box.write("DISK_0", diskWith(SOURCE).bytes());
      const terminal = new Tmux(
        box,
        way === "source" ? NACHOS_COMMAND : [buildNachos(box.folder)[0]],
        "nachos debug p",
      );
      try {
        await terminal.shows("(nachos)");
        terminal.type(`b min${LEFT}${LEFT}a\r`);
        await terminal.shows("(nachos) b main", "Breakpoint 1 at p.c:4.", "(nachos)");
        terminal.type("c\r");
        await terminal.shows('4       printf("name? ");', "(nachos)");
        terminal.type("n\r");
        await terminal.shows("name?", "5       fgets(name, 9, stdin);", "(nachos)");
        terminal.type("\rAda\r");
        await terminal.shows("(nachos)", "Ada", '6       printf("hi %s", name);', "(nachos)");
        terminal.type("rn\r");
        await terminal.shows("5       fgets(name, 9, stdin);", "(nachos)");
        terminal.type("junk");
        await terminal.shows("(nachos) junk");
        terminal.type(CTRL_C);
        await terminal.shows("(nachos) junk^C", "(nachos)");
        terminal.type(`${UP}${UP}${UP}\r`);
        await terminal.shows("(nachos) c", "hi Ada");
        terminal.type(CTRL_C);
        await terminal.shows("#0  main () at p.c:7", "7       for (;;);", "(nachos)");

        terminal.type("d\rrun\r");
        await terminal.shows("(nachos) run", "name?");
        terminal.type(CTRL_C);
        await terminal.shows("5       fgets(name, 9, stdin);", "(nachos)");
        terminal.type("p 1 + 1\r");
        await terminal.shows("$1 = 2", "(nachos)");
        terminal.type(CTRL_D);
        await terminal.shows("(nachos)", "[status 0]");
      } finally {
        terminal.close();
      }
    }),
  );
}
