// Takes a picture of every view, light and dark, on a desktop and a tablet: pictures.ts FOLDER [desktop-light ...]
// It also takes the manual's page.png, which pngquant then makes small.
import { join } from "@std/path";
import { tour } from "./tour.ts";
import { DESKTOP, launch, TABLET } from "./chromium.ts";
import { shows, Visit } from "./visit.ts";

const [folder, ...wanted] = Deno.args, browser = await launch();
try {
  const visit = await new Visit(await browser.newPage(DESKTOP)).go();
  await visit.open("A race");
  await visit.press("Find a bad schedule");
  await visit.page.locator(".cm-lineNumbers").getByText("11", { exact: true }).click();
  await visit.press("Open in the debugger");
  await shows(visit.view, "At a breakpoint");
  await visit.show("Schedule");
  await visit.page.screenshot({ path: join(folder, "page.png") });
  await visit.page.close();

  for (const [device, options] of Object.entries({ desktop: DESKTOP, tablet: TABLET })) {
    for (const colorScheme of ["light", "dark"] as const) {
      const kind = `${device}-${colorScheme}`;
      if (wanted.length > 0 && !wanted.includes(kind)) continue;
      const page = await browser.newPage({ ...options, colorScheme });
      page.on("pageerror", (error) => console.error(error));
      await tour(await new Visit(page).go(), async (name) => {
        await page.screenshot({ path: join(folder, `${kind}-${name}.png`) });
      });
      await page.close();
    }
  }
} finally {
  await browser.close();
}
