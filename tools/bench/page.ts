// From asking for the built page to the shell's prompt, at a first visit, in a browser that is already open.
import { decodeText } from "../../lib/support/text.ts";
import { DESKTOP, launch, PAGE_FILE, PAGE_URL } from "../browser/chromium.ts";
import { buildPage } from "../build/page.ts";

const VISITS = 7;

interface TraceEvent {
  readonly name: string;
  readonly pid: number;
  readonly tdur?: number;
  readonly args: { readonly name?: string };
}

buildPage(PAGE_FILE);
const browser = await launch();

/** In milliseconds. The CPU time is that of the tasks of the page and its workers. */
async function visit(url: string): Promise<{ wall: number; cpu: number }> {
  const page = await browser.newPage(DESKTOP);
  await browser.startTracing(page, { categories: ["toplevel"] });
  await page.goto(url, { waitUntil: "commit" });
  const hasPrompt = `document.querySelector(".xterm-rows")?.textContent.includes(">>") && performance.now()`;
  const wall = Number(await (await page.waitForFunction(hasPrompt)).jsonValue());
  const events: TraceEvent[] = JSON.parse(decodeText(await browser.stopTracing())).traceEvents;
  await page.close();
  const process = events.find(({ args }) => args?.name === "DedicatedWorker thread")?.pid;
  const tasks = events.filter(({ pid, name }) => pid === process && name === "ThreadControllerImpl::RunTask");
  return { wall, cpu: tasks.reduce((sum, { tdur = 0 }) => sum + tdur / 1000, 0) };
}

const median = (values: number[]): number => Math.round(values.sort((a, b) => a - b)[values.length >> 1]);
const empty = [], full = [];
while (full.length < VISITS) {
  empty.push(await visit("data:text/html,<p class=xterm-rows>>>"));
  full.push(await visit(PAGE_URL));
}
await browser.close();

const [base, wall] = [empty, full].map((visits) => median(visits.map(({ wall }) => wall)));
console.log(`to the prompt: ${wall} ms, ${(wall / base).toFixed(1)} times an empty page's; the target is 1,000 ms`);
console.log(`CPU time: ${median(full.map(({ cpu }) => cpu))} ms; size: ${Deno.statSync(PAGE_FILE).size} bytes`);
