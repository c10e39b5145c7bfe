import { assert, assertThrows } from "@std/assert";
import { Random } from "../../../lib/support/random.ts";
import { imageSector } from "../../testing/test_disk.ts";
import { flipBits } from "./bit_flips.ts";
import { smallDisk } from "./disks.ts";
import { RepairRules } from "./rules.ts";

Deno.test("a repair keeps its rules after a flipped bit, on each kind of small disk", () => {
  for (let seed = 1; seed <= 4; seed++) {
    const random = new Random(seed);
    // A pointer stays within the disk only if the flip is in its low byte, so most of the sample goes there.
    const tally = flipBits(seed, ({ offset }) => random.below(offset % 4 === 0 ? 25 : 250) === 0);
    assert(["header", "index", "directory"].every((field) => tally.get(field)!.repaired > 10));
  }
});

Deno.test("the rules notice a sound file that has changed", () => {
  const image = smallDisk(1);
  const rules = new RepairRules(image.slice());
  imageSector(image, rules.sound.find("/c").data[1])[9] ^= 1;
  assertThrows(() => rules.hold(image, rules.sound.find("/a").sector), Error, "/c changed");
});
