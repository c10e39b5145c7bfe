// A visit to the built page, from a file, in a new profile of Chromium.
/// <reference lib="dom" />
import { assert, assertEquals } from "@std/assert";
import type { Browser, BrowserContextOptions, Locator, Page } from "../packages/browser.ts";
import { inSandbox, type Sandbox } from "../testing/sandbox.ts";
import { DESKTOP, launch, PAGE_URL } from "./chromium.ts";

const PATIENCE_MS = Number(Deno.env.get("PATIENCE_SECONDS") ?? 120) * 1000;

/** Waits until `check` stops throwing. */
export async function eventually(check: () => Promise<unknown>): Promise<void> {
  for (const until = Date.now() + PATIENCE_MS;; await new Promise((wake) => setTimeout(wake, 50))) {
    try {
      return void await check();
    } catch (error) {
      if (Date.now() > until) throw error;
    }
  }
}

export function shows(locator: Locator, wanted: string | RegExp): Promise<void> {
  return eventually(async () => {
    const text = (await locator.innerText()).replaceAll("\u00a0", " ");
    assert(typeof wanted === "string" ? text.includes(wanted) : wanted.test(text), `no ${wanted} in:\n${text}`);
  });
}

export class Visit {
  readonly console: Locator;
  readonly state: Locator;
  readonly view: Locator;
  readonly editor: Locator;
  readonly notices: Locator;

  constructor(readonly page: Page) {
    this.console = page.locator(".xterm-rows");
    this.state = page.locator(".state");
    this.view = page.locator("#view");
    this.editor = page.locator(".cm-content");
    this.notices = page.locator(".notices");
  }

  async go(url = PAGE_URL): Promise<this> {
    await this.page.goto(url);
    await this.atPrompt();
    return this;
  }

  async reload(): Promise<void> {
    await this.saved();
    await this.page.reload();
    await this.atPrompt();
  }

  async anotherTab(url?: string): Promise<Visit> {
    return new Visit(await this.page.context().newPage()).go(url);
  }

  async atPrompt(): Promise<void> {
    await shows(this.state, "Running sh");
    await shows(this.console, />>\s*$/);
  }

  saved(): Promise<void> {
    return shows(this.page.locator(".saving"), "Saved");
  }

  /** In the topmost dialog, if one is open. */
  async press(name: string | RegExp): Promise<void> {
    const dialogs = this.page.getByRole("dialog"), scope = await dialogs.count() > 0 ? dialogs.last() : this.page;
    await scope.getByRole("button", { name, exact: true }).first().click();
  }

  show(name: string): Promise<void> {
    return this.page.getByRole("tab", { name, exact: true }).click();
  }

  /** An example, a lab, or some of the user's work. */
  async open(name: string, shelf: "Examples" | "Start a lab" | "Your work" = "Examples"): Promise<void> {
    await this.press(/^Open\. /);
    const section = this.page.locator("dialog section", { has: this.page.getByRole("heading", { name: shelf }) });
    await section.locator(".card").getByText(name, { exact: true }).first().click();
    await shows(this.page.locator(".project"), name);
  }

  async type(line: string): Promise<void> {
    await this.page.locator(".xterm-helper-textarea").focus();
    await this.page.keyboard.type(`${line}\n`);
  }

  async write(source: string): Promise<void> {
    await this.editor.focus();
    await this.page.keyboard.press("Control+a");
    await this.page.keyboard.insertText(source);
  }

  /** Presses Run, and waits until the state says `ending`. */
  async run(ending: string): Promise<void> {
    const boots = () => this.state.getAttribute("data-boots"), before = await boots();
    await this.press("Run");
    await eventually(async () => assert(await boots() !== before, "nothing has booted"));
    await shows(this.state, ending);
  }

  async ticks(): Promise<number> {
    return Number((await this.page.locator(".ticks").innerText()).replace(/\D/g, ""));
  }

  async image(): Promise<Uint8Array> {
    await this.show("Files");
    return await this.download("Download the image");
  }

  /** Fields by their labels. */
  async set(settings: Record<string, string>): Promise<void> {
    await this.press(/^Settings/);
    for (const [label, value] of Object.entries(settings)) {
      const field = this.page.getByRole("dialog").getByLabel(label);
      await (/Pager|Scheduler/.test(label) ? field.selectOption(value) : field.fill(value));
    }
    await this.press("Save");
  }

  async download(button: string): Promise<Uint8Array> {
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.press(button)]);
    return Deno.readFileSync(await download.path());
  }

  async drop(files: Record<string, string | Uint8Array>): Promise<void> {
    const plain = Object.entries(files).map(([name, data]) =>
      [name, typeof data === "string" ? data : [...data]] as const
    );
    await this.page.evaluate((files) => {
      const dataTransfer = new DataTransfer();
      for (const [name, data] of files) {
        dataTransfer.items.add(new File([typeof data === "string" ? data : new Uint8Array(data)], name));
      }
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
    }, plain);
  }
}

let shared: Browser | undefined;

/** Every test also holds that the page throws nothing, breaks no rule of its policy, and makes no request. */
export function pageTest(
  name: string,
  test: (visit: Visit, box: Sandbox) => Promise<void>,
  options: BrowserContextOptions & { before?: () => void } = {},
): void {
  Deno.test.afterAll(async () => await shared?.close());
  Deno.test({ name, sanitizeOps: false, sanitizeResources: false }, async () => {
    if (!shared?.isConnected()) shared = await launch();
    const context = await shared.newContext({ ...DESKTOP, ...options }), wrongs: string[] = [];
    try {
      context.setDefaultTimeout(PATIENCE_MS);
      context.on("weberror", (error) => wrongs.push(error.error().stack || error.error().message));
      context.on("console", (message) => message.type() === "error" && wrongs.push(message.text()));
      context.on("request", (request) => {
        if (!request.url().startsWith(PAGE_URL) && !/^(blob|data):/.test(request.url())) wrongs.push(request.url());
      });
      if (options.before) await context.addInitScript(options.before);
      const visit = await new Visit(await context.newPage()).go();
      await inSandbox((box) => test(visit, box))();
    } finally {
      await context.close();
      assertEquals(wrongs, []);
    }
  });
}
