// Every view of the page, in a state that is worth a look.
import { shows, type Visit } from "./visit.ts";

export async function tour(visit: Visit, look: (name: string) => Promise<void>): Promise<void> {
  const { page } = visit;
  await visit.type("ls /bin | wc -l");
  await shows(visit.console, /\d\s+>>/);
  await look("start");
  for (const [name, button] of [["open", /^Open\. /], ["settings", /^Settings/], ["help", "Help"]] as const) {
    await visit.press(button);
    await shows(page.getByRole("dialog"), name === "open" ? "threads" : "");
    await look(name);
    await page.keyboard.press("Escape");
  }

  await visit.open("A pipe");
  await visit.press("Run");
  await shows(visit.state, "Ended");
  await look("timeline");
  await visit.show("Calls");
  await look("calls");
  await visit.show("Files");
  await shows(visit.view, "pipe");
  await look("files");
  await visit.press("Delete the disk");
  await look("question");
  await visit.press("Cancel");

  await visit.open("Thrashing");
  await page.getByLabel("Speed").selectOption("100");
  await visit.press("Run");
  await shows(visit.view, "16 of 16");
  await visit.press("Pause");
  await look("memory");
  await page.getByLabel("Speed").selectOption("Infinity");

  await visit.open("A power cut");
  await visit.press("Run");
  await shows(visit.state, "The power is cut");
  await shows(visit.view, "The journal has a record");
  await look("disk");
  await page.getByLabel("Sector", { exact: true }).fill("3");
  await shows(visit.view, "Sector 3");
  await look("sector");

  await visit.open("A race");
  await visit.press("Find a bad schedule");
  await shows(visit.view, "failed");
  await look("schedule");
  await page.locator(".cm-lineNumbers").getByText("11", { exact: true }).click();
  await visit.press("Open in the debugger");
  await shows(visit.view, "At a breakpoint");
  await look("debugger");
  await visit.press("Stop");
  await shows(visit.state, "Stopped");

  await visit.write(
    '#include <stdio.h>\n\nint main(void) {\n  int spare;\n  printf("%d\\n", "one");\n  return count;\n}\n',
  );
  await shows(visit.editor, "error");
  await look("errors");

  await visit.open("threads", "Start a lab");
  await shows(visit.view, "Semaphore");
  await look("handout");
  await visit.press("Check");
  await shows(visit.view, / of \d+ points/);
  await look("marks");
}
