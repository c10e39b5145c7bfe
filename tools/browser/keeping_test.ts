import { assertEquals, assertStringIncludes } from "@std/assert";
import { encodeText } from "../../lib/support/text.ts";
import { compile, Disk } from "../../mod.ts";
import { fragmentOf } from "../../web/shared/link.ts";
import { PAGE_URL } from "./chromium.ts";
import { eventually, pageTest, shows } from "./visit.ts";

const program = (status: number): string => `int main(void) { return ${status}; }`;

pageTest("sources, settings and the disk survive a reload", async (visit) => {
  await visit.type("echo kept > note && cat note");
  await shows(visit.console, /\nkept/);
  await visit.write(program(5));
  await visit.set({ Frames: "33" });
  await visit.reload();
  await shows(visit.editor, program(5));
  await visit.type("cat note");
  await shows(visit.console, /--frames 33[^]*\nkept/);
});

pageTest("two tabs that change the same things each keep theirs", async (first) => {
  await first.saved();
  const second = await first.anotherTab();
  // Both would take in the other's text on getting the focus, which side by side they need not get.
  for (const { page } of [first, second]) {
    await page.evaluate(() => addEventListener("focus", (event) => event.stopImmediatePropagation(), true));
  }
  for (const [visit, number] of [[first, 1], [second, 2]] as const) {
    await visit.write(program(number));
    await visit.type(`echo tab${number} > note && cat note`);
    await shows(visit.console, `\ntab${number}`);
    await visit.saved();
  }
  await shows(second.notices, /“Hello \(copy\)”[^]*“My disk \(copy\)”/);
  for (const [visit, number] of [[first, 1], [second, 2]] as const) {
    await visit.reload();
    await shows(visit.editor, program(number));
    assertEquals(Disk.fromBytes(await visit.image()).readTextFile("note"), `tab${number}\n`);
  }
});

pageTest("where storage is refused, the page says so and works", async (visit) => {
  await shows(visit.page.getByRole("alert"), "will not store your work");
  await visit.run("Ended with status 0");
}, {
  before: () => {
    for (const name of ["indexedDB", "localStorage", "sessionStorage"]) {
      Object.defineProperty(globalThis, name, {
        get() {
          throw new DOMException("denied", "SecurityError");
        },
      });
    }
  },
});

pageTest("storage that answers too late, or is closed, is used from then on", async (visit) => {
  const { page } = visit;
  await visit.saved();
  await page.clock.install();
  await page.addInitScript(() => {
    Object.defineProperty(IDBOpenDBRequest.prototype, "onsuccess", {
      set(this: IDBOpenDBRequest, answer) {
        if (sessionStorage.wasLate) return this.addEventListener("success", answer);
        this.addEventListener("success", () => Object.assign(globalThis, { answer }));
      },
    });
  });
  await page.reload();
  await page.waitForFunction("globalThis.answer !== undefined");
  await page.clock.fastForward("01:00");
  await shows(page.getByRole("alert"), "will not store your work");
  await page.evaluate("answer(), sessionStorage.wasLate = true");
  await visit.write(program(2));
  await visit.type("echo late > note");
  await visit.saved();

  const devTools = await page.context().newCDPSession(page);
  await devTools.send("Storage.clearDataForOrigin", { origin: "file://", storageTypes: "indexeddb" });
  await visit.write(program(3));
  await visit.reload();
  await shows(visit.editor, program(3));
});

pageTest("when storage fills up, the page says so", async (visit) => {
  await visit.saved();
  await visit.page.evaluate(() => {
    IDBObjectStore.prototype.put = () => {
      throw new DOMException("full", "QuotaExceededError");
    };
  });
  await visit.write(program(1));
  await shows(visit.page.getByRole("alert"), "will not store your work");
});

pageTest("files go in and out whole, and nothing is replaced or deleted unasked", async (visit) => {
  const bytes = Uint8Array.from({ length: 3000 }, (_, index) => index * 7), dialog = visit.page.getByRole("dialog");
  await visit.drop({ "data.bin": bytes, "hello": "my own" });
  await shows(visit.view, "data.bin");
  await visit.drop({ "data.bin": "other" });
  await shows(dialog, "/data.bin");
  await visit.press("Cancel");
  assertEquals(await visit.download("data.bin"), bytes);

  await visit.press("Run");
  await shows(dialog, "Replace /hello?");
  await visit.press("Cancel");
  await shows(visit.console, "The child ended with 7.");
  assertEquals(Disk.fromBytes(await visit.image()).readTextFile("hello"), "my own");

  await visit.drop({ "hello.c": program(4) });
  await shows(dialog, "Replace your sources?");
  await visit.press("Cancel");
  await visit.drop({ "other.c": Uint8Array.of(0xff, 0xfe, ...encodeText(`${program(6)}\r\n`.replace(/./gs, "$&\0"))) });
  await shows(visit.page.locator(".project"), "other");
  await visit.run("Ended with status 6");
  await visit.press(/^Open\. /);
  await visit.press("Delete other");
  await shows(dialog.last(), "Delete “other”?");
  await visit.press("Delete");
  await shows(visit.page.locator(".project"), "Hello");
  await visit.reload();
  await shows(visit.editor, "Hello from process");
  await visit.press(/^Open\. /);
  assertEquals(await dialog.getByText("other.c").count(), 0);
});

pageTest(
  "an image is one more disk, the original's too, and a bad one gets the command line's message",
  async (visit, box) => {
    const classic = Disk.format({ classic: true });
    classic.writeTextFile("old", "from 1993\n");
    classic.writeFile("nine", compile(program(9)));
    await visit.drop({ DISK_0: classic.bytes() });
    await shows(visit.view, "nine");
    await visit.type("cat old && nine || echo ran");
    await shows(visit.console, /\nfrom 1993[^]*\nran/);
    assertEquals(await visit.image(), classic.bytes());
    await visit.press(/^Convert/);
    await shows(visit.view, "bytes free");
    assertEquals(await visit.page.getByLabel("Disk", { exact: true }).locator("option").allInnerTexts(), [
      "My disk",
      "DISK_0",
      "DISK_0, converted",
    ]);

    for (const bad of [new Uint8Array(0), Disk.format().bytes().slice(0, 5000), classic.bytes().fill(9, 4, 400)]) {
      box.write("bad.img", bad);
      const { stderr } = await box.run(["ls", "--disk", "bad.img"]);
      await visit.drop({ "bad.img": bad });
      await shows(visit.notices, stderr.replace("nachos ls: ", "").trim());
    }
    await visit.drop({ "big.bin": new Uint8Array(200_000) });
    await shows(visit.notices, "disk full");
  },
);

pageTest("things that are dropped together each go where they belong", async (visit) => {
  await visit.drop({
    "bad.img": "junk",
    "one.img": Disk.format().bytes(),
    "in.txt": "data",
    "helper.c": "int four(void) { return 4; }",
    "count.c": "int four(void);\nint main(void) { return four(); }",
  });
  await shows(visit.view, "in.txt");
  await shows(visit.page.locator(".project"), "count");
  assertEquals(await visit.page.getByLabel("Disk", { exact: true }).locator("option").allInnerTexts(), [
    "My disk",
    "one.img",
  ]);
  await visit.run("Ended with status 4");
  assertEquals(Disk.fromBytes(await visit.image()).readDir("/").map(({ name }) => name).sort(), ["count", "in.txt"]);

  await visit.drop({ "lock.ts": "// mine", "nachos-lab.json": '{ "lab": "threads" }' });
  await shows(visit.page.locator(".project"), "threads lab");
  await shows(visit.editor, "// mine");
});

pageTest("a link carries a program and its settings, and replaces nothing", async (visit) => {
  await visit.write(program(8));
  await visit.set({ Seed: "3" });
  await visit.press("Copy a link");
  const copied = () => visit.page.evaluate(() => navigator.clipboard.readText());
  await eventually(async () => assertStringIncludes(await copied(), PAGE_URL));
  const link = await copied();
  await visit.write(program(1));
  await visit.saved();

  const other = await visit.anotherTab(link);
  await shows(other.editor, program(8));
  await other.run("Ended with status 8");
  await shows(other.console, "--seed 3");
  await other.open("Hello", "Your work");
  await shows(other.editor, program(1));

  await other.page.goto(PAGE_URL + await fragmentOf({ name: "x", files: { "lock.ts": "throw 1" }, settings: {} }));
  await shows(other.notices, "a link holds only C and assembly");
  await other.page.goto(link.slice(0, -20));
  await shows(other.notices, "damaged or cut off");
  await shows(other.editor, program(1));
}, { permissions: ["clipboard-read", "clipboard-write"] });
