import { type Difference, diffSnapshots, snapshotOf } from "../lib/image/diff.ts";
import { escapeText } from "../lib/support/text.ts";
import { defineCommand } from "./frame/command.ts";
import { readDisk } from "./host/disk_file.ts";
import { print } from "./host/output.ts";
import { showPath } from "./host/windows.ts";

export const command = defineCommand({
  usage: "A B",
  description:
    `Compares the names, contents, protection and link counts in two images. The sizes and layouts of the disks
    do not count. The status is 0 if they are the same, 1 if they differ, and 2 for trouble.`,
  examples: ["nachos diff expected.img DISK_0"],
  options: {},
  operands: [2, 2],
  statuses: { failure: 2, usage: 2 },
  async run(_options, [a, b]) {
    const [first, second] = [await readDisk(a, snapshotOf), await readDisk(b, snapshotOf)];
    const describe = ({ path, change }: Difference): string => {
      if (change === "removed" || change === "added") return `only in ${showPath(change === "removed" ? a : b)}`;
      if (change === "contents") return "contents differ";
      const [inA, inB] = [first, second].map(({ entries }) => entries.get(path)?.[change]);
      return `${change} ${inA} in ${showPath(a)}, ${inB} in ${showPath(b)}`;
    };
    const differences = diffSnapshots(first, second);
    for (const difference of differences) print(`${escapeText(difference.path)}: ${describe(difference)}`);
    return differences.length === 0 ? 0 : 1;
  },
});
