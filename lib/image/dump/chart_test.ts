import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { Volume } from "../volume.ts";
import { Anatomy } from "./anatomy.ts";
import { chartOf } from "./chart.ts";
import { svgOf } from "./svg.ts";
import { mapLines } from "./terminal_map.ts";

function sample() {
  const volume = Volume.format(256);
  volume.writeFile("/big", new Uint8Array(27 * 128), 6);
  volume.writeFile('/<a href="x">&\x1b\uffff', new Uint8Array(1), 6);
  return Anatomy.of(volume.image);
}

Deno.test("the map reads without colour: letters for owners, marks for headers and index sectors", () => {
  assertEquals([...mapLines(chartOf(sample()), false)], [
    "Nachos disk: 32 KiB, 256 sectors of 128 bytes",
    "A row is a track, and a cell is a sector.",
    "",
    "track sector",
    "    0      0  $ % = = = = = = = = = = = = = = = = = = a*c c*c c+c c c c c c c",
    "    1     32  c c c c c a c b*c b c . c . c . c . c . c . c . c . c . c . c .",
    "    2     64  . . . . . . . . . . . . . . . . . . . . . . . . . . . . . . . .",
    "    :      :",
    "    7    224  . . . . . . . . . . . . . . . . . . . . . . . . . . . . . . . .",
    "",
    "   sectors  owner",
    "$        1  superblock",
    "%        1  free map",
    "=       18  journal",
    "a        2  /",
    'b        2  /<a href="x">&\\x1b\\uffff',
    "c       29  /big",
    ".      203  free",
    "",
    "After a letter, * marks a header and + an index sector.",
  ]);
});

Deno.test("colour adds nothing but colour, a different one for each owner", () => {
  const chart = chartOf(sample());
  const coloured = [...mapLines(chart, true)];
  const plain = coloured.map((line) => line.replace(/\p{Cc}\[[\d;]+m/gu, "").trimEnd());
  assertEquals(plain, [...mapLines(chart, false)]);
  assertEquals(new Set(coloured.join().match(/48;5;\d+/g)).size, chart.legend.length - 1);
});

Deno.test("with a path, only that file is told apart", () => {
  const anatomy = sample();
  const { legend } = chartOf(anatomy, anatomy.find("/big"));
  assertEquals(legend.slice(3, 5).map(({ label, sectors }) => [label, sectors]), [["/big", 29], ["other files", 4]]);
});

Deno.test("in the picture, a name is only text", () => {
  const svg = svgOf(chartOf(sample()));
  assertStringIncludes(svg, '>/&lt;a href="x"&gt;&amp;\\x1b\\uffff</text>');
  assertEquals(new Set(svg.match(/(?<=<)\w+/g)), new Set(["svg", "title", "rect", "text"]));
});

Deno.test("a 64 MiB disk with many files has 64 rows, a short legend, and every sector counted", () => {
  const volume = Volume.format(524_288);
  volume.mkdir("/many");
  for (let count = 0; count < 300; count++) volume.writeFile(`/many/${count}`, new Uint8Array(1000), 6);
  volume.writeFile("/large", new Uint8Array(2 ** 20), 6);
  const chart = chartOf(Anatomy.of(volume.image));
  assertEquals([chart.rows.length, chart.sectorsPerCell], [64, 256]);
  const labels = chart.legend.map(({ label }) => label);
  assertEquals(labels, ["superblock", "free map", "journal", "/", "/large", "/many/ with 300 more files", "free"]);
  assertEquals(chart.legend.reduce((sum, { sectors }) => sum + sectors, 0), 524_288);
  assertEquals(chart.rows[0].map(({ owner }) => owner.symbol).join(""), "%%==" + "c".repeat(11) + "b".repeat(17));
  assert(svgOf(chart).length < 200_000);
});
