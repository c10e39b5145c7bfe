// The same machine code under Nachos and under qemu-mipsel: whole processes, default settings. Needs GCC and QEMU.
import { assert, assertEquals } from "@std/assert";
import { join } from "@std/path";
import { Disk } from "../../mod.ts";
import { inTemporaryFolder, PROJECT_ROOT } from "../build/executable.ts";
import { inheritedImportsFlag } from "../imports.ts";
import { builtNachos } from "./contenders.ts";
import { installProgram, LEVELS, PROGRAMS, reportOf } from "./guest_programs.ts";
import { geometricMean, medianMilliseconds } from "./processes.ts";

const INSTRUCTIONS = 1e9;
const ROUNDS = 3;

function printColumns(name: string, ...columns: string[]): void {
  console.log(name.padEnd(16) + columns.map((column) => column.padStart(22)).join(""));
}

inTemporaryFolder((folder) => {
  const nachos = builtNachos();
  const disk = Disk.format();
  const names = PROGRAMS.flatMap((source) =>
    LEVELS.map((level) => installProgram(disk, folder, source, level, INSTRUCTIONS))
  );
  Deno.writeFileSync(join(folder, "DISK_0"), disk.bytes());
  const outputOf = (program: string, ...args: string[]): Uint8Array =>
    new Deno.Command(program, { args, cwd: folder, env: { NACHOS_DISK: "" } }).outputSync().stdout;

  printColumns("program", "qemu-mipsel", "the executable", `source, Deno ${Deno.version.deno}`);
  const ratios = names.map((name) => {
    assertEquals(outputOf(nachos, "run", "--report", "report", name), outputOf("qemu-mipsel", name), name);
    assert(reportOf(folder).stats.userTicks >= INSTRUCTIONS, `${name} is too short`);
    const { qemu, built } = medianMilliseconds(
      { qemu: ["qemu-mipsel", name], built: [nachos, "run", name] },
      folder,
      ROUNDS,
    );
    const fromSource = ["run", inheritedImportsFlag(), "-A", join(PROJECT_ROOT, "main.ts"), "run", name];
    const { source } = medianMilliseconds({ source: [Deno.execPath(), ...fromSource] }, folder, 1);
    const cell = (time: number): string => `${time.toFixed(0)} ms ${(time / qemu).toFixed(2).padStart(6)}`;
    printColumns(name, `${qemu.toFixed(0)} ms`, cell(built), cell(source));
    return [built / qemu, source / qemu];
  });

  const columns = [0, 1].map((column) => ratios.map((row) => row[column]));
  printColumns("geometric mean", "target 2.0", ...columns.map((column) => geometricMean(column).toFixed(2)));
  printColumns("worst", "target 3.0", ...columns.map((column) => Math.max(...column).toFixed(2)));
});
