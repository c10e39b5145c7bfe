import { type FileChange, inspectImage, type Inspection, repairImage } from "../lib/image/fsck/mod.ts";
import { DAMAGED_OR_FOREIGN, examine } from "../lib/image/identify.ts";
import { counted, escapeText } from "../lib/support/text.ts";
import { defineCommand } from "./frame/command.ts";
import { UsageError } from "./frame/failure.ts";
import { namingImage } from "./host/disk_file.ts";
import { DISK_OPTION, imagePath, withImage } from "./host/image_file.ts";
import { print, printJson } from "./host/output.ts";
import { showPath } from "./host/windows.ts";

/** As e2fsck's. */
const STATUSES = { clean: 0, repaired: 1, damaged: 4, failure: 8, usage: 16 };

interface Report extends Inspection {
  readonly outcome: "clean" | "repaired" | "damaged";
  readonly changes: readonly FileChange[];
}

export const command = defineCommand({
  usage: "[IMAGE]",
  description: `Checks an image, and changes nothing unless asked. A repair leaves sound files as they are, names
    every file that it changes, and saves what has no owner in /lost+found.

    The status is 0 if the image is clean, 1 if it was repaired, 4 if damage is left, 8 if it could not be checked, and
    16 for a wrong command line.`,
  examples: ["nachos fsck lab.img", "nachos fsck --repair # DISK_0", "nachos fsck --json | jq -r .problems[].code"],
  options: {
    repair: { help: "mend whatever is wrong" },
    force: { help: "with --repair: also mend a magic number, a version, or a doubtful classic image" },
    json: { help: "print {outcome, format, problems, changes, notes, files, directories, used, sectors}" },
    ...DISK_OPTION,
  },
  operands: [0, 1],
  statuses: STATUSES,
  async run(options, [operand]) {
    if (options.force && !options.repair) throw new UsageError("--force goes with --repair");
    const path = imagePath(options.disk, operand);
    const report = await withImage(path, options.repair ? "write" : "read", async (file): Promise<Report> => {
      const image = file.read();
      const identity = options.force ? undefined : namingImage(path, () => examine(image));
      if (identity?.format === "classic" && identity.fault !== undefined) {
        const advice = "if you know that it is in the original's, --repair --force mends it";
        return { outcome: "damaged", ...inspectImage(image), changes: [], notes: [`${DAMAGED_OR_FOREIGN}; ${advice}`] };
      }
      const { image: result, ...found } = options.repair
        ? namingImage(path, () => repairImage(image, options.force))
        : { image, ...inspectImage(image), changes: [] };
      if (result !== image) await file.replace(result);
      return { outcome: found.problems.length === 0 ? "clean" : options.repair ? "repaired" : "damaged", ...found };
    });
    if (options.json) printJson(report);
    else printReport(path, report);
    return STATUSES[report.outcome];
  },
});

function printReport(path: string, report: Report): void {
  const { outcome, format, problems, changes, notes, files, directories, used, sectors } = report;
  for (const { code, message, repair } of problems) {
    print(`${message} [${code}]`);
    if (outcome === "repaired") print(`  repair: ${repair}`);
  }
  for (const { path, change } of changes) print(`changed ${escapeText(path)}: ${change}`);
  for (const note of notes) print(note);
  const contents = [counted(files, "file"), counted(directories, "directory", "directories")].join(", ");
  const usage = `${contents}, ${used} of ${sectors} sectors used${format === "classic" ? ", classic layout" : ""}`;
  const left = `${counted(problems.length, "problem")}, nothing changed`;
  const verdict = outcome !== "damaged"
    ? `${outcome}; ${usage}`
    : format === "classic"
    ? left
    : `${left}; use --repair`;
  print(`${showPath(path)}: ${verdict}`);
}
