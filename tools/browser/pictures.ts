// Takes a picture of every view, light and dark, on a desktop and a tablet: pictures.ts FOLDER [desktop-light ...]
import { join } from "@std/path";
import { tour } from "./tour.ts";
import { DESKTOP, launch, TABLET, Visit } from "./visit.ts";

const [folder, ...wanted] = Deno.args, browser = await launch();
try {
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
