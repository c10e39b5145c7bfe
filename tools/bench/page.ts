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
type Tab = Awaited<ReturnType<typeof browser.newPage>>;

/** A new tab keeps the browser busy for a while, which is no part of the page's start. */
async function idleTab(): Promise<Tab> {
  const page = await browser.newPage(DESKTOP);
  await page.waitForTimeout(1000);
  return page;
}

/** In milliseconds. */
async function timeToPrompt(page: Tab, url: string): Promise<number> {
  await page.goto(url, { waitUntil: "commit" });
  const hasPrompt = `document.querySelector(".xterm-rows")?.textContent.includes(">>") && performance.now()`;
  return Number(await (await page.waitForFunction(hasPrompt)).jsonValue());
}

async function wallTime(url: string): Promise<number> {
  const page = await idleTab(), time = await timeToPrompt(page, url);
  await page.close();
  return time;
}

/** Of the tasks of the page and its workers, in a visit of its own, since tracing slows the browser. */
async function cpuTime(url: string): Promise<number> {
  const page = await idleTab();
  await browser.startTracing(page, { categories: ["toplevel"] });
  await timeToPrompt(page, url);
  const events: TraceEvent[] = JSON.parse(decodeText(await browser.stopTracing())).traceEvents;
  await page.close();
  const process = events.find(({ args }) => args?.name === "DedicatedWorker thread")?.pid;
  const tasks = events.filter(({ pid, name }) => pid === process && name === "ThreadControllerImpl::RunTask");
  return tasks.reduce((sum, { tdur = 0 }) => sum + tdur / 1000, 0);
}

const median = (values: number[]): number => Math.round(values.sort((a, b) => a - b)[values.length >> 1]);
const empty = [], full = [], cpu = [];
while (full.length < VISITS) {
  empty.push(await wallTime("data:text/html,<p class=xterm-rows>>>"));
  full.push(await wallTime(PAGE_URL));
  cpu.push(await cpuTime(PAGE_URL));
}
await browser.close();

const [base, wall] = [empty, full].map(median);
console.log(`to the prompt: ${wall} ms, ${(wall / base).toFixed(1)} times an empty page's; the target is 1,000 ms`);
console.log(`CPU time: ${median(cpu)} ms; size: ${Deno.statSync(PAGE_FILE).size} bytes`);
