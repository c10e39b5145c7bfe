import { assert } from "@std/assert";
import { existsSync } from "@std/fs";
import { join, toFileUrl } from "@std/path";
import { type Browser, chromium } from "../packages/browser.ts";
import { PROJECT_ROOT } from "../testing/sandbox.ts";

export const PAGE_FILE = join(PROJECT_ROOT, "dist", "nachos.html");
export const PAGE_URL = toFileUrl(PAGE_FILE).href;
export const DESKTOP = { viewport: { width: 1280, height: 720 } };
export const TABLET = { viewport: { width: 820, height: 1100 }, hasTouch: true, isMobile: true };

export function launch(): Promise<Browser> {
  const executablePath = Deno.env.get("CHROMIUM") ??
    Deno.env.get("PATH")!.split(":").map((folder) => join(folder, "chromium")).find((path) => existsSync(path));
  assert(executablePath, "install chromium, or set CHROMIUM to its path");
  // Playwright would answer these signals by closing the browser and going on, so that a kill looked like a failed test.
  const signals = { handleSIGTERM: false, handleSIGHUP: false };
  return chromium.launch({ executablePath, ...signals, args: ["--disable-gpu", "--disable-quic"] });
}
