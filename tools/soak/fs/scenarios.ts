// The hard cases for serializability, and the disk that each starts from.

import { READ, WRITE } from "../../../lib/fs/format/header.ts";
import type { Random } from "../../../lib/support/random.ts";
import { type Call, DATA_CALLS, LOOKING_CALLS, type Mix, NAME_CALLS } from "../../../lib/lab/files/mod.ts";
import { Workload } from "./workload.ts";

export interface Scenario extends Mix {
  readonly name: string;
  readonly nearlyFull?: boolean;
}

const FILES = ["/f", "/g", "/a/f"];
const DIRECTORIES = ["/a", "/b", "/a/b", "/b/a", "/a/b/a", "/b/f", "/a/f", "b", "f", "..", "../a"];

/** Each starts with the files /f and /g, which threads have open, and the directories /a and /b. */
const SCENARIOS: readonly Scenario[] = [
  { name: "long writes against readers", calls: ["write", "read", "read"], paths: FILES, transfer: 5000 },
  { name: "appends", calls: ["append", "append", "read", "fstat", "stat"], paths: FILES, transfer: 600 },
  { name: "growth", calls: [...DATA_CALLS, "space", "stat", "chmod", "link"], paths: FILES, transfer: 4000 },
  {
    name: "remove and re-create while open",
    calls: [...DATA_CALLS, "remove", "remove", "create", "close", "close", "rename", "link", "space"],
    paths: FILES,
    transfer: 400,
  },
  {
    name: "crossing renames",
    calls: ["rename", "rename", "readDir", "chdir", "pathOf"],
    paths: DIRECTORIES,
    transfer: 1,
  },
  {
    name: "rmdir against create",
    calls: ["rmdir", "rmdir", "create", "mkdir", "remove", "chdir", "readDir", "pathOf"],
    paths: DIRECTORIES,
    transfer: 1,
  },
  {
    name: "a nearly full disk",
    calls: [...DATA_CALLS, ...NAME_CALLS, "append", "append", "space", "space", "stat"],
    paths: [...FILES, "/b/f", "/b"],
    transfer: 1500,
    nearlyFull: true,
  },
  {
    name: "everything",
    calls: [...DATA_CALLS, ...NAME_CALLS, ...LOOKING_CALLS, "chdir", "pathOf"],
    paths: [...FILES, ...DIRECTORIES],
    transfer: 1500,
  },
];

export function scenarioOf(seed: number): Scenario {
  return SCENARIOS[seed % SCENARIOS.length];
}

/** `program` is put on the disk as /p. */
export function prepareDisk(random: Random, scenario: Scenario, program?: Uint8Array): Workload {
  const workload = new Workload(random, scenario.nearlyFull ? 128 : 256, 2 + random.below(3));
  workload.prepare({ name: "mkdir", path: "/a" });
  workload.prepare({ name: "mkdir", path: "/b" });
  // 3,328 bytes is the most that a header reaches without an index sector.
  workload.prepareFile("/f", random.pick([0, 200, 3328, 3400]));
  workload.prepareFile("/g", random.below(500));
  if (program) workload.prepareFileWith("/p", program);
  if (scenario.nearlyFull) workload.prepareFull(random.below(8));
  return workload;
}

/** The calls with which one thread opens the files that it starts with. */
export function openings(random: Random): Call[] {
  return ["/f", "/g"].flatMap((path, slot): Call[] =>
    random.below(3) > slot ? [{ name: "open", path, needed: READ | WRITE, slot }] : []
  );
}
