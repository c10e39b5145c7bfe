import { assertEquals, assertThrows } from "@std/assert";
import { imageSector } from "../../../tools/testing/test_disk.ts";
import { setWord } from "../../fs/format/words.ts";
import { ImageError } from "../../fs/image_error.ts";
import { wordsToBytes } from "../../support/bytes.ts";
import { type Errno, SystemError } from "../../support/errno.ts";
import { Random } from "../../support/random.ts";
import { decodeText, encodeText } from "../../support/text.ts";
import { checkImage, repairImage } from "../fsck/mod.ts";
import { Volume } from "../volume.ts";
import { convertClassic, mountClassic } from "./convert.ts";
import { emptyClassicImage } from "./layout.ts";
import { storeFile } from "./store.ts";
import { ClassicVolume } from "./volume.ts";

const NOFF = wordsToBytes([0xbadfad, 0, 40, 4, 0, 0, 0, 0, 0, 0, 0]);

/** With any names at all, as the original allows. Each file holds the number of its slot. */
function withNames(...names: (string | number[])[]) {
  const image = emptyClassicImage();
  names.forEach((name, slot) => {
    const rawName = typeof name === "string" ? encodeText(name) : new Uint8Array(name);
    storeFile(image.subarray(4), slot, rawName, encodeText(`${slot}`));
  });
  return image;
}

Deno.test("a classic image is written byte for byte as the original lays it out", () => {
  const volume = ClassicVolume.format();
  volume.writeFile("/notes", new Uint8Array(130).fill(65), 6);
  const expected = new Uint8Array(131_076);
  expected.set(wordsToBytes([0x456789ab]));
  const words = [[128, 1, 2], [200, 2, 3, 4], [0xff], [1, 5, 0x65746f6e, 0x73], [], [130, 2, 6, 7]];
  words.forEach((sector, number) => imageSector(expected, number).set(wordsToBytes(sector)));
  expected.fill(65, 4 + 6 * 128, 4 + 6 * 128 + 130);
  assertEquals(volume.image, expected);
});

Deno.test("files are put, replaced, renamed and removed, and their sectors come back", () => {
  const volume = ClassicVolume.format();
  const empty = volume.space();
  const largest = new Random(1).bytes(3840);
  for (let count = 0; count < 10; count++) volume.writeFile(`ninechar${count}`, largest, 6);
  volume.writeFile("ninechar3", NOFF, 7);
  volume.rename("ninechar3", "/ninechar4");
  assertEquals(checkImage(volume.image), []);
  assertEquals([volume.readFile("ninechar9"), volume.readFile("ninechar4")], [largest, NOFF]);
  assertEquals(volume.list("/").map(({ protection }) => protection), [6, 6, 6, 7, 6, 6, 6, 6, 6]);
  for (const name of volume.readDir("/")) volume.remove(name);
  assertEquals([volume.space(), checkImage(volume.image)], [empty, []]);
});

Deno.test("what the layout cannot hold is refused, pointing to convert, and changes nothing", () => {
  const volume = new ClassicVolume(withNames(..."012345678"));
  const refuses = (code: Errno, change: () => void) => {
    const before = volume.image.slice();
    assertEquals(assertThrows(change, SystemError, "nachos convert").code, code);
    assertEquals(volume.image, before);
  };
  refuses("EFBIG", () => volume.writeFile("0", new Uint8Array(3841), 6));
  refuses("ENAMETOOLONG", () => volume.writeFile("ééééé", NOFF, 7));
  refuses("ENAMETOOLONG", () => volume.rename("0", "ten_chars_"));
  refuses("EPERM", () => volume.writeFile("d/f", NOFF, 7));
  refuses("EPERM", () => volume.writeFile("f", NOFF, 5));
  refuses("EPERM", () => volume.mkdir("d"));
  refuses("EPERM", () => volume.link("0", "f"));
  refuses("EPERM", () => volume.chmod("0", 4));
  refuses("ENOSPC", () => volume.atomically(() => ["9", "10"].forEach((name) => volume.writeFile(name, NOFF, 7))));
});

Deno.test("the junk that the original leaves means nothing", () => {
  const image = withNames("ninechars", "gone");
  new ClassicVolume(image).remove("gone");
  imageSector(image, 5).fill(0xff, 12); // Unused pointers.
  imageSector(image, 3).fill(0xcc, 1, 4).fill(0xcc, 17, 20); // An entry's padding, and the byte after a full name.
  assertEquals([checkImage(image), new ClassicVolume(image).readDir("/")], [[], ["ninechars"]]);
});

Deno.test("every name stays reachable, in the image and when it is mounted", () => {
  const image = withNames("/a", "a", "a/b", "../test/h", "/only", "..", "", [0x63, 0xc3], "twice", "twice");
  const typed = ["/a", "a", "a/b", "../test/h", "/only", "%2E%2E", "%00", "c%C3", "twice", "twice~9"];
  const volume = new ClassicVolume(image);
  const mount = mountClassic(image);
  const mounted = Volume.open(mount.image);
  typed.forEach((name, slot) => {
    assertEquals(decodeText(volume.readFile(name)), `${slot}`);
    assertEquals(decodeText(mounted.readFile(mount.resolve(name))), `${slot}`);
  });
  for (const { name, path } of volume.list("/")) assertEquals(volume.readFile(path!), volume.readFile(name));
  assertEquals(decodeText(volume.readFile("only")), "4");
  assertEquals(["../test/halt", "other"].map(mount.resolve), ["/test/h", "other"]);
});

Deno.test("convert carries every file over, and slashes become directories", () => {
  const classic = new ClassicVolume(withNames("/top", "a/b/c", "a//d/", "../up"));
  classic.writeFile("program", NOFF, 7);
  const { volume, paths } = convertClassic(classic.image);
  assertEquals([...paths.values()].sort(), ["/a/b/c", "/a/d", "/program", "/top", "/up"]);
  for (const [name, path] of paths) {
    assertEquals(volume.readFile(path), classic.readFile(name));
    assertEquals(volume.stat(path).protection, name === "program" ? 7 : 6);
  }
  assertEquals(checkImage(volume.image), []);
});

Deno.test("convert refuses names that collide, and names both", () => {
  for (const [one, other] of [["a", "/a"], ["a", "a/b"], ["/a/b", "/a"]]) {
    const error = assertThrows(() => convertClassic(withNames(one, other)), ImageError, `"${one}" and "${other}"`);
    assertEquals(error.code, "collision");
  }
});

Deno.test("renaming one of two names that collide lets convert go on", () => {
  const volume = new ClassicVolume(withNames("a", "/a"));
  volume.rename("/a", "b");
  assertEquals([...convertClassic(volume.image).paths.values()], ["/a", "/b"]);
});

Deno.test("each break of the classic rules is found, and is repaired only by force", () => {
  // The headers are sectors 5 and 7, and the data 6 and 8.
  const cases: [sector: number, offset: number, word: number, codes: string[], contents: string[]][] = [
    [3, 4, 2000, ["dangling-entry", "leaked-sector"], ["1"]],
    [5, 4, 9, ["bad-size"], ["0", "1"]],
    [5, 0, 9999, ["bad-size"], ["0".padEnd(128, "\0"), "1"]],
    [5, 8, -1, ["bad-pointer", "leaked-sector"], ["\0", "1"]],
    [5, 8, 8, ["shared-sector", "leaked-sector"], ["1", "1"]],
    [2, 0, 0xff, ["marked-free"], ["0", "1"]],
  ];
  for (const [sector, offset, word, codes, contents] of cases) {
    const image = withNames("a", "b");
    setWord(imageSector(image, sector), offset, word);
    assertEquals(checkImage(image).map(({ code }) => code), codes);
    assertThrows(() => repairImage(image), ImageError, "somebody's own layout");
    const repaired = new ClassicVolume(repairImage(image, true).image);
    assertEquals(checkImage(repaired.image), []);
    assertEquals(repaired.readDir("/").map((name) => decodeText(repaired.readFile(name))), contents);
  }
});
