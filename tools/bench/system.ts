// The whole system through the library, today's and the release's: many short runs, and one long copy.
import { join } from "@std/path";
import { decodeText } from "../../lib/support/text.ts";
import { PROJECT_ROOT } from "../build/executable.ts";
import { inheritedImportsFlag } from "../imports.ts";
import { releaseSource } from "./contenders.ts";
import { median, printRow, times } from "./processes.ts";

const ROUNDS = 3;
const TARGETS = [0.6, 1.1, 1.1];

/** Each piece of work with its milliseconds. A process has one library, so that neither warms the host for the other. */
function measure(source: string): [work: string, milliseconds: number][] {
  const args = ["run", inheritedImportsFlag(), "-A", join(PROJECT_ROOT, "tools/bench/system_work.ts"), source];
  return JSON.parse(decodeText(new Deno.Command(Deno.execPath(), { args, stderr: "inherit" }).outputSync().stdout));
}

const rounds = Array.from({ length: ROUNDS }, () => [PROJECT_ROOT, releaseSource()].map(measure));
rounds[0][0].forEach(([work], row) => {
  const [today, release] = [0, 1].map((side) => median(rounds.map((round) => round[side][row][1])));
  printRow(work, today, times(today / release, "the release", TARGETS[row]));
});
