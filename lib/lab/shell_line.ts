import { Disk } from "../api/disk.ts";
import type { Kit, KitRunOptions } from "./check_types.ts";

/** Runs a line of the shell on the student's parts. Fails the case unless it ends, having written just `output`. */
export function expectOutput(kit: Kit, line: string, output: string, options: KitRunOptions = {}): void {
  const did = `sh -c '${line}'`;
  kit.doing(did);
  const { outcome, stdout, stderr } = kit.run(Disk.format(), ["/bin/sh", "-c", line], options);
  if (outcome !== "exit") {
    const details = stderr.trimEnd().split("\n");
    kit.fail({ expected: "the programs end", got: `the run ends in a ${outcome}`, details });
  }
  kit.equal(did, stdout + stderr, output);
}
