// The programs that the host names. All are read before any starts, so that none has a head start.
// One that cannot start becomes the status that a shell would give, and the others still run.
import { refusal, SystemError } from "../../support/errno.ts";
import { decodeText, escapeText } from "../../support/text.ts";
import type { Task } from "../../threads/task.ts";
import { StreamEntry } from "../io/descriptors.ts";
import type { Stream } from "../io/stream.ts";
import { NOT_EXECUTABLE, NOT_FOUND } from "../report.ts";
import type { System } from "../system.ts";
import type { Argv } from "./arguments.ts";
import type { Program } from "./loader.ts";
import type { Process } from "./process.ts";

export function* loadInitial(system: System, programs: readonly Argv[]): Task<(Program | number)[]> {
  const loaded: (Program | number)[] = [];
  for (const argv of programs) {
    try {
      loaded.push(yield* system.loader.load(system.fileSystem.root, argv));
    } catch (error) {
      const name = decodeText(argv[0] ?? new Uint8Array());
      const isDenied = error instanceof SystemError && error.code === "EACCES";
      const kind = isDenied ? yield* system.loader.diagnose(system.fileSystem.root, name) : undefined;
      loaded.push(refuse(system, name, kind === undefined ? error : refusal("ENOEXEC", kind)));
    }
  }
  return loaded;
}

export function* startInitial(
  system: System,
  loaded: readonly (Program | number)[],
  console: readonly Stream[],
): Task<(Process | number)[]> {
  const { processes, fileSystem } = system;
  const streams = console.map((stream) => new StreamEntry(system.streams, stream));
  const started = loaded.map((program) => {
    if (typeof program === "number") return program;
    try {
      return processes.start(program, { parent: undefined, workingDirectory: fileSystem.root, streams });
    } catch (error) {
      return refuse(system, program.name, error);
    }
  });
  for (const entry of streams) yield* entry.release();
  return started;
}

function refuse(system: System, name: string, error: unknown): number {
  if (!(error instanceof SystemError)) throw error;
  system.warn(name === "" ? error.message : `${escapeText(name)}: ${error.message}${wayOut(name, error)}`);
  return ["ENOENT", "ENOTDIR", "ENAMETOOLONG"].includes(error.code) ? NOT_FOUND : NOT_EXECUTABLE;
}

function wayOut(name: string, { code }: SystemError): string {
  if (code === "EACCES") return "; if it is a program, give it x with nachos chmod";
  if (code !== "ENOENT") return "";
  return /^(\/bin\/)?(sh|myShell)$/.test(name) ? "; add the shell with nachos system" : "; copy it in with nachos put";
}
