import { assert, assertEquals } from "@std/assert";
import { axe } from "../packages/browser.ts";
import { tour } from "./tour.ts";
import { DESKTOP, TABLET } from "./chromium.ts";
import { pageTest, shows } from "./visit.ts";

for (const [device, options, colorScheme] of [["desktop", DESKTOP, "light"], ["tablet", TABLET, "dark"]] as const) {
  pageTest(`every view fits a ${device}, and axe finds no fault in its ${colorScheme} theme`, async (visit) => {
    const { page } = visit, faults: string[] = [];
    await page.evaluate(axe.source);
    await tour(visit, async (name) => {
      const { violations } = await page.evaluate(() => (Reflect.get(globalThis, "axe") as typeof axe).run());
      for (const { id, nodes } of violations) {
        faults.push(`${name}: ${id}: ${nodes[0].html} ${nodes[0].failureSummary}`);
      }
      const size = await page.evaluate(
        () => [document.documentElement.scrollWidth, document.documentElement.scrollHeight],
      );
      if (`${size}` !== `${Object.values(options.viewport)}`) faults.push(`${name}: the page takes ${size}`);
    });
    assertEquals(faults, []);
  }, { ...options, colorScheme });
}

pageTest("the keyboard alone opens an example, sets a breakpoint, and debugs", async (visit) => {
  const { page, page: { keyboard } } = visit;
  const tabTo = async (name: RegExp): Promise<void> => {
    for (let presses = 0; presses < 80; presses++) {
      if (await page.locator(".cm-focused").count() > 0) await keyboard.press("Escape");
      await keyboard.press("Tab");
      const focused = await page.evaluate(() =>
        document.activeElement!.ariaLabel ?? document.activeElement!.textContent!
      );
      if (name.test(focused.slice(0, 40))) return;
    }
    assert(false, `Tab does not reach ${name}`);
  };
  for (const name of [/^Open\. /, /^A race/]) {
    await tabTo(name);
    await keyboard.press("Enter");
  }
  await tabTo(/^race.c\. Escape/);
  for (let line = 1; line < 11; line++) await keyboard.press("ArrowDown");
  await keyboard.press("F9");
  await tabTo(/^Debug$/);
  await keyboard.press("Enter");
  await shows(page.locator(".stop-line"), "balance = seen + 100");
  await keyboard.press("Shift+F10");
  await shows(page.locator(".stop-line"), "int seen = balance");
  await tabTo(/^Debugger$/);
  await keyboard.press("End");
  await shows(visit.view, "The line is at tick");
  await keyboard.press("Control+Enter");
  await shows(visit.console, "the balance is 200");
});
