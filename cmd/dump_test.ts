import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { describeDisk } from "../lib/image/dump/mod.ts";
import { Volume } from "../lib/image/volume.ts";
import { encodeText } from "../lib/support/text.ts";
import { inSandbox } from "../tools/testing/sandbox.ts";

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
