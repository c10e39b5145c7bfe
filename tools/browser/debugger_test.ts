import { pageTest, shows, type Visit } from "./visit.ts";

const standsAt = (visit: Visit, text: string) => shows(visit.page.locator(".stop-line"), text);
const breakAt = (visit: Visit, line: number) =>
  visit.page.locator(".cm-lineNumbers").getByText(`${line}`, { exact: true }).last().click();

pageTest("the debugger stops at breakpoints, steps both ways, and reads the console", async (visit) => {
  await visit.write(
    '#include <stdio.h>\nint twice(int n) {\n  return 2 * n;\n}\nint main(void) {\n  int total = 1;\n  scanf("%d", &total);\n' +
      "  total = twice(total);\n  total += 1;\n  return total;\n}\n",
  );
  await visit.press("Debug");
  await standsAt(visit, "int total = 1");
  await breakAt(visit, 8);
  await visit.press("Continue");
  await shows(visit.view, "waits for you to type");
  await visit.type("21");
  await standsAt(visit, "total = twice");
  await shows(visit.view, "total = 21");
  await visit.press("Step in");
  await shows(visit.view, /twice\s+hello.c:3\s+main\s+hello.c:8[^]*n = 21/);
  await visit.press("Out");
  await shows(visit.view, "It gave 42");
  await visit.page.keyboard.press("F10");
  await standsAt(visit, "total += 1");
  await visit.page.getByLabel("Watch an expression").fill("total * 10");
  await visit.page.keyboard.press("Enter");
  await shows(visit.view, "total * 10 = 420");
  await visit.press("Back");
  await shows(visit.view, "total * 10 = 210");
  await visit.press("Continue");
  await shows(visit.view, "The program has ended");
  await visit.press("Run back");
  await standsAt(visit, "total = twice");
});

pageTest("the debugger can pause an endless loop, and stops at a fault", async (visit) => {
  await visit.write("int main(void) {\n  for (int n = 0;; n++) {}\n}\n");
  await visit.press("Debug");
  await standsAt(visit, "for");
  await visit.press("Continue");
  await visit.press("Pause");
  await shows(visit.view, /Paused[^]*n = \d+/);
  await visit.press("Stop");
  await shows(visit.state, "Stopped");
  await visit.write("int main(void) {\n  int zero = 0;\n  return 1 / zero;\n}\n");
  await visit.press("Debug");
  await standsAt(visit, "int zero");
  await visit.press("Continue");
  await shows(visit.view, "A fault");
  await standsAt(visit, "1 / zero");
});

pageTest("Threads shows the waits of a deadlock that the debugger stands at", async (visit) => {
  await visit.open("A deadlock");
  await visit.press("Debug");
  await shows(visit.view, "At a breakpoint");
  await visit.press("Continue");
  await shows(visit.view, "Deadlock");
  await visit.show("Threads");
  await shows(visit.view, /waiting for lock 2, which thread 3 holds[^]*waiting for lock 1, which thread 2 holds/);
  await visit.press("Stop");
  await shows(visit.view, "Every process has ended");
});

pageTest("a bad schedule is found, shown, and replayed in the debugger", async (visit) => {
  await visit.open("A race");
  await visit.run("Ended with status 0");
  await visit.press("Find a bad schedule");
  await shows(visit.view, /reads balance = 0\s*pre-empted[^]*reads balance = 0/);
  await visit.press("Open in the debugger");
  await standsAt(visit, "ThreadFork");
  await visit.press("Continue");
  await standsAt(visit, "assert(balance == 200)");
  await shows(visit.view, "balance = 100");

  await visit.open("Hello");
  await visit.press("Find a bad schedule");
  await shows(visit.view, /No failure in[^]*not a proof/);
  await visit.press(/^Try all/);
  await shows(visit.view, "That is a proof");
});
