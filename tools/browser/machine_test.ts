import { assert, assertEquals, assertNotEquals, assertStringIncludes } from "@std/assert";
import { Disk } from "../../mod.ts";
import { PAGE_FILE } from "./chromium.ts";
import { eventually, pageTest, shows, Visit } from "./visit.ts";

pageTest("the shell edits lines, recalls them, and obeys Ctrl-C and Ctrl-D", async (visit) => {
  const { keyboard } = visit.page, long = "x".repeat(200);
  await keyboard.type("cho wörd 日本");
  for (const key of ["Backspace", "Home", "e", "End", "Enter"]) await keyboard.press(key);
  await shows(visit.console, />> echo wörd 日\s*\nwörd 日\s*\n>>/);
  await keyboard.press("ArrowUp");
  await keyboard.type(` ${long}`);
  await keyboard.press("Control+w");
  await keyboard.type("again\n");
  await shows(visit.console, />> echo wörd 日 again\s*\nwörd 日 again/);

  await visit.type("cat");
  await shows(visit.view, "cat");
  await keyboard.press("Control+c");
  await visit.atPrompt();
  await keyboard.press("Control+d");
  await shows(visit.state, "Ended");
  await visit.type("echo typed ahead");
  await shows(visit.console, /\ntyped ahead/);
});

pageTest("the page works from a static host, and then offline", async (visit) => {
  const asked: string[] = [], headers = { "content-type": "text/html" };
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, ({ url }) => {
    asked.push(new URL(url).pathname);
    return new Response(Deno.readFileSync(PAGE_FILE), { headers });
  });
  const page = await visit.page.context().browser()!.newPage();
  try {
    const hosted = await new Visit(page).go(`http://127.0.0.1:${server.addr.port}/os/nachos.html`);
    await page.context().setOffline(true);
    await hosted.run("Ended with status 0");
    await shows(hosted.console, "The child ended with 7.");
    assertEquals(asked, ["/os/nachos.html"]);
  } finally {
    await page.close();
    await server.shutdown();
  }
});

pageTest("errors and warnings stand under their lines", async (visit) => {
  await visit.write("int main(void) {\n  return count;\n}\n");
  await shows(visit.editor, /return count;\s*error: 'count' is not declared/);
  await visit.press("Run");
  await shows(visit.console, "hello.c:2:10: error");
  await visit.atPrompt();
  await visit.write("int main(void) {\n  int spare;\n  return 3;\n}\n");
  await shows(visit.editor, /int spare;\s*warning: .*spare.*\s*return 3/);
  await visit.run("Ended with status 3");
});

pageTest("a run takes the command line's ticks, at any speed", async (visit, box) => {
  await visit.write(`#include <nachos.h>\n#include <stdio.h>\nint main(int argc, char **argv) {
    int n, sum = ProcessFork(); while (scanf("%d", &n) == 1) sum += n; printf("%s %d\\n", argv[1], sum); return 0; }`);
  await visit.set({
    Seed: "7",
    Frames: "9",
    Pager: "fifo",
    Scheduler: "priority",
    Arguments: `"a b" $HOME it's -v`,
    Input: "1 2 3",
  });
  await visit.run("Ended with status 0");
  await eventually(async () =>
    assertStringIncludes((await visit.console.innerText()).replace(/\s/g, ""), `/hello'ab''$HOME''it'\\''s'-v`)
  );
  const ticks = await visit.ticks();
  box.write("DISK_0", await visit.image());
  const flags = "--seed 7 --frames 9 --pager fifo --scheduler priority --report report.json".split(" ");
  const { stdout, stderr } = await box.run(["run", ...flags, "/hello", "a b", "$HOME", "it's", "-v"], {
    stdin: "1 2 3",
  });
  assertEquals(stderr, "");
  assertEquals(ticks, JSON.parse(box.readText("report.json")).stats.totalTicks);
  await shows(visit.console, new RegExp(stdout.trim().replaceAll("\n", "\\s+")));

  await visit.page.getByLabel("Speed").selectOption("100");
  await visit.run("Ended with status 0");
  assertEquals(await visit.ticks(), ticks);
});

pageTest("Stop ends an endless loop, a flood of output, and a crowd of processes", async (visit) => {
  for (const body of ["", 'puts("flood");', "ProcessFork();"]) {
    await visit.write(`#include <nachos.h>\n#include <stdio.h>\nint main(void) { for (;;) { ${body} } }`);
    await visit.run("Running hello");
    await eventually(async () => assert(await visit.ticks() > 2e6));
    for (const view of ["Memory", "Calls", "Timeline", "Threads"]) await visit.show(view);
    if (body === "") await shows(visit.view, "running");
    await visit.press("Stop");
    await shows(visit.state, /Stopped|The power is cut/);
  }
  assertEquals(Disk.fromBytes(await visit.image()).check(), []);
});

pageTest("Stop waits for a kernel that is slow to answer", async (visit) => {
  await visit.page.evaluate(() => {
    const post = Worker.prototype.postMessage;
    Worker.prototype.postMessage = function (order: { type: string }) {
      setTimeout(() => post.call(this, order), order.type === "stop" ? 2000 : 0);
    };
  });
  await visit.press("Stop");
  await shows(visit.state, "Stopped");
});

pageTest("a paused machine stands still, steps, and shows who waits for what", async (visit) => {
  await visit.open("A deadlock");
  await visit.show("Threads");
  await visit.press("Stop");
  await shows(visit.state, "Stopped");
  await visit.press("Pause");
  await visit.run("Paused in deadlock");
  assertEquals(await visit.ticks(), 0);
  // Each step is seen before the next is asked for, or a slow page would be stepped past the moment.
  const moment = () => visit.page.locator(".console .foot").innerText();
  while (!/for lock.*which thread \d holds/.test(await visit.view.innerText())) {
    const before = await moment();
    await visit.press("Step");
    await eventually(async () => assertNotEquals(await moment(), before));
  }
  await visit.show("Memory");
  await shows(visit.view, /1 \/deadlock: \d+[^]*holds the page at 0x\w+ of process 1/);
  await visit.press("Resume");
  await shows(visit.state, "Deadlock");
  await visit.show("Calls");
  await shows(visit.view, /LockCreate\(\) = \d/);
});

pageTest("thrashing goes with more frames", async (visit) => {
  const ratio = async (): Promise<number> => {
    await visit.run("Ended with status 0");
    await shows(visit.console, /columns: +\d+ ticks\s+Ended[^$]*$/);
    const [rows, columns] = (await visit.console.innerText()).match(/\d+(?=\sticks)/g)!.slice(-2);
    return +columns / +rows;
  };
  await visit.open("Thrashing");
  assert(await ratio() > 3);
  await visit.set({ Frames: "48" });
  assert(await ratio() < 2);
});

pageTest("after a power cut the journal can be read, and the next boot replays it", async (visit) => {
  await visit.open("A power cut");
  await visit.run("The power is cut");
  await shows(visit.view, "The journal has a record for 2 sectors");
  const map = visit.page.locator(".sectors"), { width } = (await map.boundingBox())!, cell = width / 97;
  await map.click({ position: { x: 4 * cell, y: cell } });
  await shows(visit.view, /Sector 3.*part of the journal\s+in use +yes/);
  await visit.press("Show the writes");
  await visit.press("Boot");
  await visit.atPrompt();
  await shows(visit.view, /replay/);
  await visit.type("cat note1");
  await shows(visit.console, "Buy more cheese.");

  await visit.set({ "Cut power": "10" });
  await visit.run("The power is cut");
  assertEquals(Disk.fromBytes(await visit.image()).readTextFile("note2"), "");
  await visit.press("Boot");
  await visit.atPrompt();
  await visit.press("Cut the power");
  await shows(visit.state, "The power is cut");
});

pageTest("a disk whose shell is spoilt still boots", async (visit) => {
  await visit.type("echo spoilt > /bin/sh && cat /bin/sh");
  await shows(visit.console, /\nspoilt/);
  await visit.reload();
  await shows(visit.console, "the page lends its own");
});

pageTest("names and output are text", async (visit) => {
  const markup = "<img src=x onerror=alert(1)>";
  await visit.drop({ [markup]: "x" });
  await shows(visit.view, markup);
  await visit.atPrompt();
  await visit.write(`#include <stdio.h>\n#warning ${markup}\nint main(void) { puts("${markup}"); return 0; }`);
  await visit.run("Ended with status 0");
  await shows(visit.console, markup);
  await shows(visit.page.locator(".remark"), markup);
  await visit.show("Calls");
  await shows(visit.view, markup);
  assertEquals(await visit.page.locator("img[src=x]").count(), 0);
});
