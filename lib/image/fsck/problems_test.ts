// Plants every kind of problem in a fresh disk, and says exactly what the check finds and what the repair leaves.

import { assert, assertEquals, assertThrows } from "@std/assert";
import { editHeader, headerOf } from "../../../tools/testing/damage.ts";
import { imageSector } from "../../../tools/testing/test_disk.ts";
import { decodeEntries, type DirectoryEntry, encodeEntries } from "../../fs/format/entries.ts";
import { decodeIndex, encodeHeader, MAX_LINKS } from "../../fs/format/header.ts";
import { layoutOf, setMark } from "../../fs/format/layout.ts";
import { encodeSuperblock } from "../../fs/format/superblock.ts";
import { setWord } from "../../fs/format/words.ts";
import { ImageError } from "../../fs/image_error.ts";
import { concatBytes } from "../../support/bytes.ts";
import { decodeText, encodeText } from "../../support/text.ts";
import { FileTree } from "../file_tree.ts";
import { Volume } from "../volume.ts";
import { checkImage, repairImage } from "./mod.ts";
import { type ProblemCode, PROBLEMS } from "./problems.ts";

/** A text whose every sector is different. */
const text = (letter: string, sectors: number) =>
  Array.from({ length: sectors }, (_, index) => `${letter}${index}`.padEnd(128, letter)).join("");
const ZEROS = "\0".repeat(128);

const FILES: Record<string, string> = {
  "/a": text("a", 3).slice(0, 300),
  "/big": text("b", 40),
  "/d/e/deep": "deep",
  "/d/link": "linked",
  "/link": "linked",
  "/z": text("z", 2),
};

const volume = Volume.format();
volume.mkdir("/d");
volume.mkdir("/d/e");
for (const path of ["/a", "/big", "/d/e/deep", "/link", "/z"]) volume.writeFile(path, encodeText(FILES[path]), 6);
volume.link("/link", "/d/link");

const LAYOUT = layoutOf(1024);
const at = (path: string) => volume.stat(path).number;
const pointersOf = (path: string) => headerOf(volume.image, at(path)).pointers;
const lost = (path: string) => `/lost+found/#${at(path)}`;

function editEntries(image: Uint8Array, directory: string, edit: (entries: DirectoryEntry[]) => DirectoryEntry[]) {
  const bytes = imageSector(image, pointersOf(directory)[0]);
  bytes.set(encodeEntries(edit(decodeEntries(bytes).entries.map(({ name, sector }) => ({ name: name!, sector })))));
}

const unlist = (image: Uint8Array, directory: string, gone: string) =>
  editEntries(image, directory, (entries) => entries.filter(({ name }) => name !== gone));
const renameEntry = (image: Uint8Array, from: string, name: string) =>
  editEntries(image, "/", (entries) => entries.map((entry) => entry.name === from ? { ...entry, name } : entry));
const addEntry = (image: Uint8Array, directory: string, name: string, sector: number) =>
  editEntries(image, directory, (entries) => [...entries, { name, sector }]);
const setPointer = (image: Uint8Array, path: string, slot: number, pointer: number) =>
  editHeader(image, at(path), { pointers: pointersOf(path).with(slot, pointer) });
const setFirstOrphan = (image: Uint8Array, firstOrphan: number) =>
  imageSector(image, 0).set(encodeSuperblock({ version: 1, sectorCount: 1024, firstOrphan }));

interface Case {
  plant(image: Uint8Array): unknown;
  /** Exactly the kinds reported. */
  finds: ProblemCode[];
  /** How the files differ after the repair; null is for one that is gone. */
  leaves?: Record<string, string | null>;
}

const CASES: Record<string, Case> = {
  "the free end is cut off": { plant: (image) => image.slice(0, 100_001), finds: ["cut-off"] },
  "the image ends inside a file": {
    plant: (image) => image.slice(0, 4 + 128 * pointersOf("/z")[1]),
    finds: ["cut-off", "bad-pointer", "leaked-sector"],
    leaves: { "/z": text("z", 1) },
  },
  "a newline is appended": { plant: (image) => concatBytes([image, encodeText("\n")]), finds: ["trailing-bytes"] },
  "the superblock is wiped": { plant: (image) => void imageSector(image, 0).fill(0), finds: ["bad-superblock"] },
  "the superblock's size is changed": { plant: (image) => imageSector(image, 0)[13] = 8, finds: ["bad-superblock"] },
  "the journal holds junk": {
    plant: (image) => imageSector(image, LAYOUT.journalStart)[4] = 1,
    finds: ["bad-journal"],
  },
  "the orphan list leads to a live file": {
    plant: (image) => setFirstOrphan(image, at("/a")),
    finds: ["bad-orphan-list"],
  },
  "the orphan list loops": {
    plant(image) {
      unlist(image, "/", "a");
      editHeader(image, at("/a"), { links: 0, nextOrphan: at("/a") });
      setFirstOrphan(image, at("/a"));
    },
    finds: ["bad-orphan-list"],
    leaves: { "/a": null },
  },
  "the root's header is wiped": {
    plant: (image) => void imageSector(image, LAYOUT.root).fill(0),
    finds: ["bad-root", "lost-file", "wrong-link-count", "leaked-sector"],
    leaves: {
      ...Object.fromEntries(Object.keys(FILES).map((path) => [path, null])),
      ...Object.fromEntries(["/a", "/big", "/z"].map((path) => [lost(path), FILES[path]])),
      [`${lost("/d")}/link`]: "linked",
      [`${lost("/d")}/e/deep`]: "deep",
      "/lost+found/fragments": decodeText(imageSector(volume.image, pointersOf("/")[0])),
    },
  },
  "a protection is out of range": {
    plant: (image) => editHeader(image, at("/a"), { protection: 14 }),
    finds: ["bad-header"],
  },
  "a height is wrong": { plant: (image) => editHeader(image, at("/big"), { height: 0 }), finds: ["bad-header"] },
  "a height is absurd": { plant: (image) => editHeader(image, at("/a"), { height: 200 }), finds: ["bad-header"] },
  "a header has another's number": {
    plant: (image) => editHeader(image, at("/a"), { sector: 5 }),
    finds: ["bad-header"],
  },
  "a directory's tag is wiped": {
    plant: (image) => setWord(imageSector(image, at("/d")), 0, 0),
    finds: ["bad-header"],
  },
  "a directory is tagged as a file": {
    plant: (image) => editHeader(image, at("/d"), { kind: "file" }),
    finds: ["bad-header"],
  },
  "a file is tagged as a directory": {
    plant: (image) => editHeader(image, at("/a"), { kind: "directory" }),
    finds: ["bad-header"],
  },
  "a file has a parent": { plant: (image) => editHeader(image, at("/a"), { parent: 9 }), finds: ["bad-header"] },
  "a live file names an orphan": {
    plant: (image) => editHeader(image, at("/a"), { nextOrphan: 9 }),
    finds: ["bad-header"],
  },
  "a pointer is past the disk": {
    plant: (image) => setPointer(image, "/a", 1, 1024),
    finds: ["bad-pointer", "leaked-sector"],
    leaves: {
      "/a": FILES["/a"].slice(0, 128) + ZEROS + FILES["/a"].slice(256),
      "/lost+found/fragments": FILES["/a"].slice(128, 256),
    },
  },
  "a pointer in an index sector is 0": {
    plant: (image) => setWord(imageSector(image, pointersOf("/big")[0]), 0, 0),
    finds: ["bad-pointer", "leaked-sector"],
    leaves: { "/big": ZEROS + FILES["/big"].slice(128), "/lost+found/fragments": text("b", 1) },
  },
  "the last pointer leads into the journal": {
    plant: (image) => setPointer(image, "/z", 1, LAYOUT.journalStart),
    finds: ["bad-pointer", "leaked-sector"],
    leaves: { "/z": text("z", 1), "/lost+found/fragments": FILES["/z"].slice(128) },
  },
  "a pointer leads to a free sector": {
    plant(image) {
      imageSector(image, 700).set(encodeText("a removed file's secret"));
      setPointer(image, "/a", 1, 700);
    },
    finds: ["free-pointer", "leaked-sector"],
    leaves: {
      "/a": FILES["/a"].slice(0, 128) + ZEROS + FILES["/a"].slice(256),
      "/lost+found/fragments": FILES["/a"].slice(128, 256),
    },
  },
  "a data sector is marked free, and a free one used": {
    plant(image) {
      setMark(imageSector(image, 1), pointersOf("/z")[1], false);
      setMark(imageSector(image, 1), 700, true);
      imageSector(image, 700).fill(120);
    },
    finds: ["marked-free", "leaked-sector"],
    leaves: { "/lost+found/fragments": "x".repeat(128) },
  },
  "a whole file is marked free, and a free sector used": {
    plant(image) {
      for (const sector of [at("/z"), ...pointersOf("/z").slice(0, 2)]) setMark(imageSector(image, 1), sector, false);
      setMark(imageSector(image, 1), 700, true);
    },
    finds: ["marked-free", "leaked-sector"],
  },
  "a size and a pointer are lost together": {
    plant: (image) => editHeader(image, at("/z"), { size: 128, pointers: pointersOf("/z").slice(0, 1) }),
    finds: ["leaked-sector"],
    leaves: { "/z": text("z", 1), "/lost+found/fragments": FILES["/z"].slice(128) },
  },
  "the slot after a file's last holds another file's sector": {
    plant: (image) => setPointer(image, "/a", 3, pointersOf("/z")[0]),
    finds: ["stray-pointer"],
  },
  "the slot after a file's last index sector holds a blank one": {
    plant(image) {
      const index = imageSector(image, pointersOf("/big")[1]);
      for (const sector of decodeIndex(index).filter(Boolean)) setMark(imageSector(image, 1), sector, false);
      index.fill(0);
      editHeader(image, at("/big"), { size: 32 * 128 });
    },
    finds: ["stray-pointer"],
    leaves: { "/big": text("b", 32) },
  },
  "an entry leads to a header that a power cut left in a free sector": {
    plant(image) {
      imageSector(image, 700).set(
        encodeHeader({ ...headerOf(image, at("/a")), sector: 700, size: 9, pointers: [702] }),
      );
      editEntries(
        image,
        "/",
        (entries) => entries.map((entry) => entry.name === "a" ? { name: "a", sector: 700 } : entry),
      );
    },
    finds: ["dangling-entry", "lost-file"],
    leaves: { "/a": null, [lost("/a")]: FILES["/a"] },
  },
  "a directory's pointer leads to the header of a file that it listed": {
    plant: (image) => setPointer(image, "/d/e", 0, at("/d/e/deep")),
    finds: ["shared-sector", "lost-file", "leaked-sector"],
    leaves: {
      "/d/e/deep": null,
      [lost("/d/e/deep")]: "deep",
      "/lost+found/fragments": decodeText(imageSector(volume.image, pointersOf("/d/e")[0])),
    },
  },
  "an entry leads to its directory's child": {
    plant: (image) =>
      editEntries(
        image,
        "/",
        (entries) => entries.map((entry) => entry.name === "d" ? { name: "d", sector: at("/d/e") } : entry),
      ),
    finds: ["directory-loop", "lost-file"],
    leaves: { "/d/e/deep": null, "/d/link": null, [`${lost("/d")}/e/deep`]: "deep", [`${lost("/d")}/link`]: "linked" },
  },
  "a file of whole sectors is tagged as a directory": {
    plant: (image) => editHeader(image, at("/big"), { kind: "directory" }),
    finds: ["bad-header"],
  },
  "a file of whole sectors records its directory as its parent": {
    plant: (image) => editHeader(image, at("/z"), { parent: LAYOUT.root }),
    finds: ["bad-header"],
  },
  "an unused slot holds a pointer": { plant: (image) => setPointer(image, "/a", 9, 700), finds: ["stray-pointer"] },
  "two files share a data sector": {
    plant: (image) => setPointer(image, "/a", 0, decodeIndex(imageSector(image, pointersOf("/big")[0]))[0]),
    finds: ["shared-sector", "leaked-sector"],
    leaves: { "/a": text("b", 1) + FILES["/a"].slice(128), "/lost+found/fragments": text("a", 1) },
  },
  "a pointer leads to another file's header": {
    plant: (image) => setPointer(image, "/a", 0, at("/z")),
    finds: ["shared-sector", "leaked-sector"],
    leaves: {
      "/a": decodeText(imageSector(volume.image, at("/z"))) + FILES["/a"].slice(128),
      "/lost+found/fragments": text("a", 1),
    },
  },
  "a size is too large": { plant: (image) => editHeader(image, at("/z"), { size: 2 ** 32 - 1 }), finds: ["bad-size"] },
  "a size is so large that the pointers would suit a higher tree": {
    plant: (image) => editHeader(image, at("/z"), { size: 40 * 128 }),
    finds: ["bad-size"],
  },
  "a size is so small that the pointers would suit a lower tree": {
    plant: (image) => editHeader(image, at("/big"), { size: 2 * 128 }),
    finds: ["bad-size"],
  },
  "a size is too small": { plant: (image) => editHeader(image, at("/big"), { size: 0 }), finds: ["bad-size"] },
  "a directory's size is not in whole sectors": {
    plant: (image) => editHeader(image, at("/d"), { size: 100 }),
    finds: ["bad-size"],
  },
  "junk follows a directory's entries": {
    plant: (image) => imageSector(image, pointersOf("/d")[0])[120] = 7,
    finds: ["bad-directory-sector"],
  },
  "a name climbs out of its directory": {
    plant: (image) => renameEntry(image, "a", "../a"),
    finds: ["bad-name", "lost-file"],
    leaves: { "/a": null, [lost("/a")]: FILES["/a"] },
  },
  "a name comes twice": {
    plant: (image) => renameEntry(image, "z", "a"),
    finds: ["duplicate-name", "lost-file"],
    leaves: { "/z": null, [lost("/z")]: FILES["/z"] },
  },
  "an entry leads to a free sector": { plant: (image) => addEntry(image, "/d", "x", 900), finds: ["dangling-entry"] },
  "a file's header is wiped": {
    plant: (image) => void imageSector(image, at("/z")).fill(0),
    finds: ["dangling-entry", "leaked-sector"],
    leaves: { "/z": null, "/lost+found/fragments": FILES["/z"] },
  },
  "a directory lists its grandparent": {
    plant: (image) => addEntry(image, "/d/e", "up", at("/d")),
    finds: ["directory-loop"],
  },
  "a directory lists the root": {
    plant: (image) => addEntry(image, "/d", "up", LAYOUT.root),
    finds: ["directory-loop"],
  },
  "a directory has a second name, which is met first": {
    plant: (image) => addEntry(image, "/", "e", at("/d/e")),
    finds: ["directory-loop"],
  },
  "a parent is wrong": {
    plant: (image) => editHeader(image, at("/d/e"), { parent: LAYOUT.root }),
    finds: ["wrong-parent"],
  },
  "the root has a parent": {
    plant: (image) => editHeader(image, LAYOUT.root, { parent: 99 }),
    finds: ["wrong-parent"],
  },
  "a link count is too low": {
    plant: (image) => editHeader(image, at("/link"), { links: 1 }),
    finds: ["wrong-link-count"],
  },
  "a directory's link count is 2": {
    plant: (image) => editHeader(image, at("/d"), { links: 2 }),
    finds: ["wrong-link-count"],
  },
  "a tree is lost": {
    plant: (image) => unlist(image, "/d", "e"),
    finds: ["lost-file"],
    leaves: { "/d/e/deep": null, [`${lost("/d/e")}/deep`]: "deep" },
  },
  "two lost directories list each other": {
    plant(image) {
      unlist(image, "/", "d");
      addEntry(image, "/d/e", "up", at("/d"));
    },
    finds: ["lost-file", "directory-loop"],
    leaves: { "/d/e/deep": null, "/d/link": null, [`${lost("/d")}/e/deep`]: "deep", [`${lost("/d")}/link`]: "linked" },
  },
  "a file is lost, and a file has the name lost+found": {
    plant(image) {
      unlist(image, "/", "a");
      renameEntry(image, "z", "lost+found");
    },
    finds: ["lost-file"],
    leaves: { "/a": null, "/z": null, "/lost+found": FILES["/z"], [`/lost+found.1/#${at("/a")}`]: FILES["/a"] },
  },
  "the free map is wiped, and a file is lost": {
    plant(image) {
      imageSector(image, LAYOUT.mapStart).fill(0);
      unlist(image, "/", "big");
    },
    finds: ["lost-file", "marked-free"],
    leaves: { "/big": null, [lost("/big")]: FILES["/big"] },
  },
  "a live sector is marked free": {
    plant: (image) => setMark(imageSector(image, 1), at("/a"), false),
    finds: ["marked-free"],
  },
  "a free sector is marked used": {
    plant: (image) => setMark(imageSector(image, 1), 1023, true),
    finds: ["leaked-sector"],
  },
};

function filesOf(image: Uint8Array) {
  const tree = new FileTree(Volume.open(image.slice()));
  const files = [...tree.walk("/")].filter(({ kind }) => kind === "file");
  return Object.fromEntries(files.map(({ path }) => [path, decodeText(tree.readFile(path))]));
}

const kindsIn = (image: Uint8Array) => [...new Set(checkImage(image).map(({ code }) => code))].sort();

for (const [name, { plant, finds, leaves }] of Object.entries(CASES)) {
  Deno.test(`fsck, when ${name}`, () => {
    const copy = volume.image.slice();
    const planted = plant(copy);
    const image = planted instanceof Uint8Array ? planted : copy;
    assertEquals(kindsIn(image), finds.toSorted());

    const repaired = repairImage(image).image;
    assertEquals(checkImage(repaired), []);
    const expected = Object.entries({ ...FILES, ...leaves }).filter(([, contents]) => contents !== null);
    assertEquals(filesOf(repaired), Object.fromEntries(expected));
    assert(repairImage(repaired).image === repaired);
  });
}

Deno.test("fsck, when a file has one name more than a header can count", () => {
  // The entries are written as a file's contents, and the file is then made a directory.
  const large = Volume.format(8192);
  large.writeFile("/file", new Uint8Array(), 6);
  const sector = large.stat("/file").number;
  const entries = Array.from({ length: MAX_LINKS }, (_, index) => ({ name: index.toString(36), sector }));
  const sectors = [];
  while (entries.length > 0) sectors.push(encodeEntries(entries.splice(-14)));
  large.writeFile("/names", concatBytes(sectors), 7);
  editHeader(large.image, large.stat("/names").number, { kind: "directory", parent: large.stat("/").number });
  assertEquals(kindsIn(large.image), ["too-many-links", "wrong-link-count"]);
  assertEquals(headerOf(repairImage(large.image).image, sector).links, MAX_LINKS);
});

Deno.test("fsck, when the magic number or the version is flipped", () => {
  const cases = [[0, "bad-magic", "not-an-image"], [12, "bad-version", "newer-version"]] as const;
  for (const [offset, code, refusal] of cases) {
    const image = volume.image.slice();
    image[offset] ^= 2;
    assertEquals(assertThrows(() => repairImage(image), ImageError, "--repair --force mends it").code, refusal);
    const { problems, image: repaired } = repairImage(image, true);
    assertEquals([problems.map(({ code }) => code), repaired], [[code], volume.image]);
  }
  const newer = volume.image.slice();
  imageSector(newer, 0).set(encodeSuperblock({ version: 3, sectorCount: 1024, firstOrphan: 0 }));
  assertThrows(() => repairImage(newer, true), ImageError, "use a newer Nachos");
  newer[0] ^= 2;
  assertThrows(() => repairImage(newer, true), ImageError, "lacks the magic number");
});

Deno.test("every kind of problem is planted above, and has its row in the manual", () => {
  const planted = new Set([
    "too-many-links",
    "bad-magic",
    "bad-version",
    ...Object.values(CASES).flatMap(({ finds }) => finds),
  ]);
  assertEquals([...planted].sort(), Object.keys(PROBLEMS).sort());
  const manual = Deno.readTextFileSync(new URL("../../../docs/checking-and-dumping.md", import.meta.url));
  for (const [code, [sentence, repair]] of Object.entries(PROBLEMS)) {
    assert(manual.replace(/ +/g, " ").includes(`| \`${code}\` | ${sentence} | ${repair} |`), code);
  }
});

Deno.test("a problem names its place, and escapes names in the message only", () => {
  const image = volume.image.slice();
  addEntry(image, "/d", "\x1b[2J", 900);
  assertEquals(checkImage(image), [{
    code: "dangling-entry",
    message: "/d/\\x1b[2J, sector 900: the entry does not lead to a header",
    repair: "remove the entry",
    path: "/d/\x1b[2J",
    sector: 900,
  }]);
});
