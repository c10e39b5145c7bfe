import { assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { ClassicVolume } from "../lib/image/classic/volume.ts";
import { Volume } from "../lib/image/volume.ts";
import { encodeText } from "../lib/support/text.ts";
import { imageSector } from "../tools/testing/test_disk.ts";
import { inSandbox } from "../tools/testing/sandbox.ts";

Deno.test(
  "fsck finds damage with 4 and changes nothing, repairs it with 1, and is then clean with 0",
  inSandbox(async (box) => {
    const volume = Volume.format();
    volume.mkdir("/d");
    volume.writeFile("/d/f", encodeText("saved"), 6);
    const lost = `#${volume.stat("/d/f").number}`;
    const directory = volume.stat("/d").number;
    imageSector(volume.image, directory).fill(0);
    box.write("DISK_0", volume.image);

    const found = await box.run(["fsck"]);
    assertEquals([found.status, found.stderr], [4, ""]);
    assertStringIncludes(
      found.stdout,
      `/d, sector ${directory}: the entry does not lead to a header [dangling-entry]\n`,
    );
    assertMatch(found.stdout, /\nDISK_0: 4 problems, nothing changed; use --repair\n$/);
    assertEquals(box.read("DISK_0"), volume.image);

    const repaired = await box.run(["fsck", "--repair", "--json", "DISK_0"]);
    const { outcome, problems, notes } = JSON.parse(repaired.stdout);
    assertEquals([repaired.status, outcome, problems[1].code, problems[1].path], [1, "repaired", "lost-file", lost]);
    assertEquals(notes, ["made /lost+found", `made /lost+found/${lost}`, "made /lost+found/fragments"]);
    assertEquals(Volume.open(box.read("DISK_0")).readFile(`/lost+found/${lost}`), encodeText("saved"));
    assertEquals(await box.ok("fsck", "--repair"), "DISK_0: clean; 2 files, 2 directories, 28 of 1024 sectors used\n");
  }),
);

Deno.test(
  "a repair names the file whose pointer led to a free sector, and --force mends a flipped version",
  inSandbox(async (box) => {
    const volume = Volume.format();
    volume.writeFile("/n\x1b", encodeText("x".repeat(300)), 6);
    imageSector(volume.image, volume.stat("/n\x1b").number)[25] = 1;
    volume.image[12] = 3;
    box.write("DISK_0", volume.image);

    const refused = await box.run(["fsck", "--repair"]);
    assertEquals([refused.status, box.read("DISK_0")], [8, volume.image]);
    assertStringIncludes(refused.stderr, "--repair --force mends it");
    const { status, stdout } = await box.run(["fsck", "--repair", "--force"]);
    assertEquals([status, stdout.match(/(?<=\[)[a-z-]+/g)], [1, ["bad-version", "free-pointer", "leaked-sector"]]);
    assertStringIncludes(stdout, "changed /n\\x1b: zeros replace 1 sector, the first at byte 0\n");
    assertEquals(await box.ok("cat", "/lost+found/fragments"), "x".repeat(128));
  }),
);

Deno.test(
  "fsck gives 8 if it cannot check, and 16 for a wrong command line",
  inSandbox(async (box) => {
    box.write("blank", Volume.format().image.fill(0, 4));
    const cases: [args: string[], status: number, error: RegExp][] = [
      [[], 8, /^nachos fsck: DISK_0: no such image.*\n$/],
      [["blank", "--repair"], 8, /^nachos fsck: blank: the image is unformatted.*\n$/],
      [["--force"], 16, /^nachos fsck: --force goes with --repair.*\n$/],
    ];
    for (const [args, status, error] of cases) {
      const result = await box.run(["fsck", ...args]);
      assertEquals([result.status, result.stdout], [status, ""]);
      assertMatch(result.stderr, error);
    }
    assertEquals(box.list(), ["blank"]);
  }),
);

Deno.test(
  "what may be a student's own layout is not written to, even by --repair, without --force",
  inSandbox(async (box) => {
    const { image } = ClassicVolume.format();
    imageSector(image, 2)[9] = 0xff;
    box.write("DISK_0", image);
    const refused = await box.run(["fsck", "--repair"]);
    assertEquals(refused.status, 4);
    assertMatch(refused.stdout, /^sectors 72-79: marked used.*\n.*either damaged or in somebody's own layout/);
    assertEquals(box.read("DISK_0"), image);
    assertEquals((await box.run(["fsck", "--repair", "--force"])).status, 1);
    assertEquals(box.read("DISK_0"), ClassicVolume.format().image);
  }),
);
