import { assertEquals, assertThrows } from "@std/assert";
import { imageSector } from "../../tools/testing/test_disk.ts";
import { encodeSuperblock } from "../fs/format/superblock.ts";
import { setWord } from "../fs/format/words.ts";
import { ImageError, type ImageErrorCode } from "../fs/image_error.ts";
import { concatBytes } from "../support/bytes.ts";
import { encodeText } from "../support/text.ts";
import { ClassicVolume } from "./classic/volume.ts";
import { identify } from "./identify.ts";
import { openImage } from "./open.ts";
import { Volume } from "./volume.ts";

function edited(image: Uint8Array, edit: (image: Uint8Array) => unknown) {
  edit(image);
  return image;
}

const native = () => Volume.format().image;
const unformatted = () => native().fill(0, 4);

/** With one file, whose header is sector 5 and whose data is sector 6. */
function classic() {
  const volume = ClassicVolume.format();
  volume.writeFile("f", encodeText("text"), 6);
  return volume.image;
}

const classicWith = (sector: number, offset: number, word: number) =>
  edited(classic(), (image) => setWord(imageSector(image, sector), offset, word));

const BOTH = "either damaged or in somebody's own layout";

const REFUSED: Record<string, [image: () => Uint8Array, code: ImageErrorCode, words: string]> = {
  "an empty file": [() => new Uint8Array(), "not-an-image", "empty"],
  "a text file": [() => encodeText("hello, world\n"), "not-an-image", "magic number"],
  "a magic number alone": [() => native().slice(0, 4), "cut-off", "4 bytes"],
  "half a native image": [() => native().slice(0, 65_540), "cut-off", "64 KiB short"],
  "half a classic image": [() => classic().slice(0, 65_540), "cut-off", "copy it again"],
  "a native image with a tail": [() => concatBytes([native(), encodeText("\r\n")]), "damaged", "2 bytes too long"],
  "an unformatted image": [unformatted, "unformatted", "nachos mkfs"],
  "an unformatted image with a last word": [() => unformatted().fill(0xcc, -4), "unformatted", "unformatted"],
  "a newer version": [
    () => edited(native(), (image) => image.set(encodeSuperblock({ version: 7, sectorCount: 9, firstOrphan: 0 }), 4)),
    "newer-version",
    "version 7",
  ],
  "a native image without its superblock": [() => native().fill(0, 4, 132), "damaged", "fsck --repair"],
  "a student's larger directory": [() => classicWith(1, 0, 1280), "unknown-layout", BOTH],
  "a student's extra word in each header": [() => classicWith(0, 8, 0), "unknown-layout", BOTH],
  "a student's 256-byte sectors": [() => concatBytes([classic(), new Uint8Array(131_072)]), "unknown-layout", BOTH],
  "a student's large file": [() => classicWith(5, 0, 5000), "unknown-layout", BOTH],
  "a student's sub-directory, whose files have no owner": [() => classicWith(2, 4, 3), "unknown-layout", BOTH],
  "a classic pointer into the directory": [() => classicWith(5, 8, 4), "unknown-layout", BOTH],
};

Deno.test("both layouts are told apart", () => {
  assertEquals([native(), Volume.format(64).image, classic()].map(identify), ["native", "native", "classic"]);
});

for (const [name, [image, code, words]] of Object.entries(REFUSED)) {
  Deno.test(`${name} is refused as ${code}`, () => {
    assertEquals(assertThrows(() => openImage(image()), ImageError, words).code, code);
  });
}
