import { Anatomy, type DumpedFile } from "../lib/image/dump/anatomy.ts";
import { chartOf } from "../lib/image/dump/chart.ts";
import { describeFile, filesInOrder, summarize } from "../lib/image/dump/describe.ts";
import { diskLines, fileLines, sectorLines } from "../lib/image/dump/listing.ts";
import { describeSector } from "../lib/image/dump/sector.ts";
import { svgOf } from "../lib/image/dump/svg.ts";
import { mapLines } from "../lib/image/dump/terminal_map.ts";
import { about } from "../lib/image/file_tree.ts";
import { defineCommand } from "./frame/command.ts";
import { UsageError } from "./frame/failure.ts";
import { wholeNumber } from "./frame/options.ts";
import { namingImage } from "./host/disk_file.ts";
import { HostError } from "./host/errors.ts";
import { isSameFile, writeHostFile } from "./host/files.ts";
import { DISK_OPTION, imagePath, withImage } from "./host/image_file.ts";
import { jsonText, print, printJson, printLines } from "./host/output.ts";
import { showPath } from "./host/windows.ts";

export const command = defineCommand({
  usage: "[PATH]",
  description: `Shows the structures on disk: the superblock, the free map, the journal, and each file's header, index
    sectors and contents. With PATH, only that file; in a map or a picture, only that file or tree is told apart.

    After a power cut, the disk is shown as recovery will leave it, and a line on standard error says so.`,
  examples: ["nachos dump /notes", "nachos dump --map", "nachos dump --svg disk.svg", "nachos dump --sector 20"],
  options: {
    sector: { value: "N", help: "say whose a sector is, and decode it" },
    map: { help: "draw the sectors by track, in colour unless NO_COLOR is set" },
    svg: { value: "FILE", help: "write the map as a picture (- is standard output)" },
    json: { help: "print the disk, the file or the sector as JSON" },
    raw: { help: "show the bytes that are in the image, with no recovery" },
    ...DISK_OPTION,
  },
  operands: [0, 1],
  async run({ sector, map, svg, json, raw, disk }, [path], warn) {
    const isDrawing = map || svg !== undefined;
    if (sector !== undefined && (isDrawing || path !== undefined)) {
      throw new UsageError("--sector does not go with PATH, --map or --svg");
    }
    if (json && isDrawing) throw new UsageError("--json does not go with --map or --svg");

    const imageName = imagePath(disk);
    const image = await withImage(imageName, "read", (file) => file.readRaw());
    const anatomy = namingImage(imageName, () => Anatomy.of(image, { raw }));
    const file = path === undefined ? undefined : about(path, () => anatomy.find(path));

    if (sector !== undefined) {
      const number = wholeNumber("--sector", sector, 0, anatomy.sectorCount - 1);
      if (json) printJson(describeSector(anatomy, number));
      else printLines(sectorLines(anatomy, number));
    } else if (isDrawing) {
      if (svg !== undefined && isSameFile(svg, imageName)) {
        throw new HostError(svg, "is the image; choose another name");
      }
      draw(anatomy, file, map, svg);
    } else if (file !== undefined) {
      printLines(json ? [jsonText(describeFile(file))] : fileLines(anatomy, file));
    } else {
      printLines(json ? jsonLines(anatomy) : diskLines(anatomy));
    }
    if (anatomy.isRecovered) {
      warn(`${showPath(imageName)}: shown as recovery from a power cut will leave it; --raw shows what is there`);
    }
    if (anatomy.isDamaged) warn(`${showPath(imageName)}: the image is damaged; nachos fsck says how`);
  },
});

function draw(anatomy: Anatomy, focus: DumpedFile | undefined, map: boolean, svg: string | undefined): void {
  const chart = chartOf(anatomy, focus);
  if (svg === "-") print(svgOf(chart).trimEnd());
  else if (svg !== undefined) writeHostFile(svg, svgOf(chart));
  if (map) printLines(mapLines(chart, wantsColour()));
}

/** As no-color.org and force-color.org lay down. */
function wantsColour(): boolean {
  if (Deno.env.get("NO_COLOR")) return false;
  return Boolean(Deno.env.get("FORCE_COLOR")) || (Deno.stdout.isTerminal() && Deno.env.get("TERM") !== "dumb");
}

/** One file at a time, since the whole text could be many times the size of the image. */
function* jsonLines(anatomy: Anatomy): Generator<string> {
  yield jsonText(summarize(anatomy)).replace(/\n}$/, ',\n  "files": [');
  let left = anatomy.files.size;
  for (const file of filesInOrder(anatomy)) {
    yield jsonText(describeFile(file)).replace(/^/gm, "    ") + (--left > 0 ? "," : "");
  }
  yield "  ]\n}";
}
