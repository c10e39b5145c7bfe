// From asking for the built page to the shell's prompt, at a first visit, in a browser that is already open.
import { buildPage } from "../build/page.ts";
import { DESKTOP, launch, PAGE_FILE, PAGE_URL } from "../browser/visit.ts";

const VISITS = 7;

buildPage(PAGE_FILE);
const browser = await launch();

async function medianMs(url: string): Promise<number> {
  const times: number[] = [];
  while (times.length < VISITS) {
    const page = await browser.newPage(DESKTOP);
    await page.goto(url, { waitUntil: "commit" });
    const time = await page.waitForFunction(() => document.body?.innerText.includes(">>") && performance.now());
    times.push(Number(await time.jsonValue()));
    await page.close();
  }
  return Math.round(times.sort((a, b) => a - b)[VISITS >> 1]);
}

const empty = await medianMs("data:text/html,>>"), full = await medianMs(PAGE_URL);
await browser.close();
console.log(
  `to the prompt: ${full} ms, ${(full / empty).toFixed(1)} times an empty page's ${empty}; the target is 1,000`,
);
console.log(`size: ${Deno.statSync(PAGE_FILE).size} bytes`);
