import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { encodeHeader } from "../lib/fs/format/header.ts";
import { encodeJournalRecord } from "../lib/fs/format/journal_record.ts";
import { layoutOf } from "../lib/fs/format/layout.ts";
import { describeDisk } from "../lib/image/dump/mod.ts";
import { writesForSector } from "../lib/image/torn_writes.ts";
import { Volume } from "../lib/image/volume.ts";
import { encodeText } from "../lib/support/text.ts";
import { headerOf } from "../tools/testing/damage.ts";
import { inSandbox } from "../tools/testing/sandbox.ts";
import { imageSector } from "../tools/testing/test_disk.ts";

const volume = Volume.format();
volume.writeFile("/007", encodeText("licence\n"), 6);
volume.mkdir("/\x9b2J\u2028");

Deno.test(
  "dump shows a file, a sector, or the whole disk as JSON that is safe for a terminal",
  inSandbox(async (box) => {
    box.write("DISK_0", volume.image);
    assertMatch(await box.ok("dump", "007"), /^File \/007\n[^]*\| licence\n$/);
    const sector = JSON.parse(await box.ok("dump", "--json", "--sector", `${volume.stat("/007").number}`));
    assertEquals([sector.role, sector.owner, sector.fields.size], ["header", "/007", 8]);
    const json = await box.ok("dump", "--json");
    assertEquals(JSON.parse(json), describeDisk(volume.image));
    assertMatch(json, /^[\n -~]+$/);
  }),
);

Deno.test(
  "dump says when it shows the recovered disk, and --raw shows what is in the image",
  inSandbox(async (box) => {
    const { number } = volume.stat("/007");
    const replayed = volume.image.slice();
    const header = encodeHeader({ ...headerOf(replayed, number), size: 3 });
    replayed.set(encodeJournalRecord(new Map([[number, header]])), 4 + 128 * layoutOf(1024).journalStart);
    // A kill stopped the write of sector 95 before its last word.
    const written = volume.image.slice();
    imageSector(written, 95).fill(7);
    const torn = written.slice();
    torn.set(writesForSector(written, 95)[0].bytes, 4);
    imageSector(torn, 95).fill(0, 124);

    const hexOf = (bytes: Uint8Array) => Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
    for (const [image, sector, after] of [[replayed, number, header], [torn, 95, imageSector(written, 95)]] as const) {
      box.write("DISK_0", image);
      const shown = await box.run(["dump", "--json", "--sector", `${sector}`]);
      assertMatch(shown.stderr, /^nachos dump: DISK_0: shown as recovery .* --raw .*\n$/);
      assertEquals([JSON.parse(shown.stdout).hex, JSON.parse(shown.stdout).recovered], [hexOf(after), true]);
      const raw = await box.run(["dump", "--raw", "--json", "--sector", `${sector}`]);
      assertEquals([JSON.parse(raw.stdout).hex, raw.stderr], [hexOf(imageSector(image, sector)), ""]);
    }
    const views = [false, true].map((raw) => describeDisk(replayed, { raw }));
    assertEquals(views.map(({ recovered, files }) => [recovered, files[1].size]), [[true, 3], [false, 8]]);
    assertMatch((await box.run(["dump"])).stdout, /^Nachos disk: .*, after recovery\n/);
  }),
);

Deno.test(
  "the map is in colour only where that is wanted, and NO_COLOR has the last word",
  inSandbox(async (box) => {
    box.write("DISK_0", volume.image);
    const isColoured = async (FORCE_COLOR: string, NO_COLOR: string) => {
      const { stdout } = await box.run(["dump", "--map"], { env: { FORCE_COLOR, NO_COLOR } });
      assertStringIncludes(stdout, "  /007\n");
      return stdout.includes("\x1b");
    };
    assertEquals([await isColoured("", ""), await isColoured("1", ""), await isColoured("1", "1")], [
      false,
      true,
      false,
    ]);
  }),
);

Deno.test(
  "dump refuses bad requests in one line, and never draws over the image",
  inSandbox(async (box) => {
    box.write("DISK_0", volume.image);
    const cases: [args: string[], status: number, error: RegExp][] = [
      [["none"], 1, /^nachos dump: none: no such file.*\n$/],
      [["--sector", "1024"], 2, /^nachos dump: .* from 0 to 1023.*\n$/],
      [["--svg", "./DISK_0"], 1, /^nachos dump: .* is the image.*\n$/],
    ];
    for (const [args, status, error] of cases) {
      const result = await box.run(["dump", ...args]);
      assertEquals(result.status, status);
      assertMatch(result.stderr, error);
    }
    assertEquals(box.read("DISK_0"), volume.image);
  }),
);

Deno.test(
  "docs/disk.svg is what the commands in the manual make",
  inSandbox(async (box) => {
    const doc = (name: string) => Deno.readTextFileSync(new URL(`../docs/${name}`, import.meta.url));
    const [, script] = doc("checking-and-dumping.md").match(/\(disk\.svg\)\s+```sh\n([^`]+)```/)!;
    const { status, stderr } = await box.sh(`set -e\n${script}`);
    assertEquals([status, stderr], [0, ""]);
    assert(box.readText("disk.svg") === doc("disk.svg"), "run those commands again, and copy the picture to docs/");
  }),
);
