// `--check` finds nothing in the shell, the utilities and the self-tests that mean no harm. A seed is a schedule.
import { assertEquals } from "@std/assert";
import { PARTS, SELFTEST_PATH } from "../../lib/userland/selftest/parts.ts";
import { bundledProgram } from "../../lib/userland/system.ts";
import { Disk, run } from "../../mod.ts";
import type { SoakPart } from "./part.ts";

/** The seeds take turns among these. The last is longer than all the others together. */
export const HARMLESS_PARTS = ["files", "pipes", "synchronization", "fork", "utilities", "shell"];

export const falseAlarms: SoakPart = {
  name: "false-alarms",
  defaultCount: 5 * HARMLESS_PARTS.length,
  run(seed) {
    const part = HARMLESS_PARTS[seed % HARMLESS_PARTS.length], disk = Disk.format({ system: true });
    disk.writeFile(SELFTEST_PATH, bundledProgram(`selftest/${part}`));
    const { status, findings, stderr } = run(disk, [SELFTEST_PATH], { check: true, frames: PARTS[part].frames, seed });
    assertEquals([status, findings], [0, []], `${part}: ${stderr}`);
    return 1;
  },
};
