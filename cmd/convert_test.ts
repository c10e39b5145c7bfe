import { assertEquals, assertStringIncludes } from "@std/assert";
import { emptyClassicImage } from "../lib/image/classic/layout.ts";
import { storeFile } from "../lib/image/classic/store.ts";
import { Volume } from "../lib/image/volume.ts";
import { encodeText } from "../lib/support/text.ts";
import { inSandbox } from "../tools/testing/sandbox.ts";

Deno.test(
  "convert makes a new image, and a refusal leaves every file as it was",
  inSandbox(async (box) => {
    const image = emptyClassicImage();
    storeFile(image.subarray(4), 0, encodeText("a/b"), encodeText("text"));
    box.write("old", image);
    assertEquals(await box.ok("convert", "old", "-o", "new"), "a/b -> /a/b\n");
    assertEquals(Volume.open(box.read("new")).readFile("/a/b"), encodeText("text"));

    storeFile(image.subarray(4), 1, encodeText("a"), encodeText("text"));
    box.write("colliding", image);
    const before = box.list().map((name) => box.read(name));
    const refusals = [["colliding", "new", "collide"], ["new", "newer", "needs no converting"], [
      "old",
      "./old",
      "itself",
    ]];
    for (const [input, output, reason] of refusals) {
      const { status, stderr } = await box.run(["convert", input, "-o", output]);
      assertEquals(status, 1);
      assertStringIncludes(stderr, reason);
    }
    assertEquals(box.list().map((name) => box.read(name)), before);
  }),
);
