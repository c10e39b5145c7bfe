// mkfs --from and fsck, as the built executable, against e2fsprogs. Needs mke2fs, e2fsck and GNU time.
import { ensureDirSync } from "@std/fs";
import { join } from "@std/path";
import { Random } from "../../lib/support/random.ts";
import { inTemporaryFolder } from "../build/executable.ts";
import { builtNachos, emptyProgram } from "./contenders.ts";
import { type CommandLine, execute, medianMilliseconds, printRow, times } from "./processes.ts";

const MIB = 1024 * 1024;
const FILES = 2000;
const TREE_BYTES = 32 * MIB;
const IMAGE_MIB = 40;
const ROUNDS = 11;

/** Files of unlike sizes that add up to `bytes`, dealt out over some folders. */
function makeTree(top: string, files: number, folders: number, bytes: number): void {
  const random = new Random(1);
  const weights = Array.from({ length: files }, () => 1 + random.below(100) ** 2);
  const totalWeight = weights.reduce((sum, weight) => sum + weight);
  weights.forEach((weight, index) => {
    const folder = join(top, `folder${index % folders}`);
    ensureDirSync(folder);
    Deno.writeFileSync(join(folder, `file${index}`), random.bytes(Math.ceil(bytes * weight / totalWeight)));
  });
}

function peakMebibytes(line: CommandLine, folder: string): number {
  execute(["/usr/bin/time", "--format=%M", "--output=peak", ...line], folder);
  return Number(Deno.readTextFileSync(join(folder, "peak"))) / 1024;
}

inTemporaryFolder((folder) => {
  const nachos = builtNachos(), empty = emptyProgram();
  makeTree(join(folder, "tree"), FILES, 40, TREE_BYTES);
  makeTree(join(folder, "thousand"), 1000, 1, 0);
  makeTree(join(folder, "tenThousand"), 10_000, 1, 0);
  const commands = {
    empty: [empty],
    mke2fs: ["mke2fs", "-q", "-F", "-d", "tree", "ext2.img", `${IMAGE_MIB}M`],
    mkfs: [nachos, "mkfs", "tree.img", "--size", `${IMAGE_MIB}M`, "--from", "tree"],
    e2fsck: ["e2fsck", "-fn", "ext2.img"],
    fsck: [nachos, "fsck", "tree.img"],
    none: [nachos, "mkfs", "flat.img", "--size", "4M"],
    thousand: [nachos, "mkfs", "flat.img", "--size", "4M", "--from", "thousand"],
    tenThousand: [nachos, "mkfs", "flat.img", "--size", "4M", "--from", "tenThousand"],
  } as const;
  const took = medianMilliseconds(commands, folder, ROUNDS);
  const ratio = (time: number, other: number): string => (time / other).toFixed(2);

  printRow("an empty program", took.empty);
  printRow(`mke2fs -d, ${FILES} files and ${TREE_BYTES / MIB} MiB`, took.mke2fs);
  printRow(
    "nachos mkfs --from",
    took.mkfs,
    times((took.mkfs - took.empty) / took.mke2fs, "mke2fs, less the start", 1.2),
  );
  printRow("e2fsck -fn of that tree", took.e2fsck);
  printRow("nachos fsck", took.fsck, times((took.fsck - took.empty) / took.e2fsck, "e2fsck, less the start", 4));
  printRow("nachos mkfs, no files", took.none);
  printRow("nachos mkfs, 1,000 files in one directory", took.thousand);
  const growth = ratio(took.tenThousand - took.none, took.thousand - took.none);
  printRow("nachos mkfs, 10,000 files in one directory", took.tenThousand, `${growth} times the cost of 1,000`);

  const base = peakMebibytes(commands.empty, folder);
  for (const name of ["mkfs", "fsck"] as const) {
    const peak = peakMebibytes(commands[name], folder);
    const share = `${ratio(peak - base, IMAGE_MIB)} times the image, above the empty program's ${base.toFixed(0)} MiB`;
    console.log(`peak memory of nachos ${name}: ${peak.toFixed(0)} MiB, ${share}`);
  }
});
