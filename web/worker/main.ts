// A worker is one machine, one debugger, or a box of tools. Its first message says which.
//
// What a plain machine does not need is loaded on demand, since the page opens on one.
import { Disk } from "../../lib/api/disk.ts";
import { kindOf } from "../../lib/exe/file_kind.ts";
import { EXECUTE } from "../../lib/fs/format/header.ts";
import { systemPrograms } from "../../lib/userland/system.ts";
import { messageOf } from "../shared/messages.ts";
import type { Launch, Order, Request } from "../shared/protocol.ts";
import { LiveMachine } from "./live_machine.ts";
import { port } from "./port.ts";
import { Reporter } from "./reporter.ts";

interface Live {
  obey(order: Order): void;
  run(launch: Launch): Promise<void>;
}

const reporter = new Reporter();
let live: Live | undefined;
let explain = messageOf;

function hasShell(disk: Disk): boolean {
  if (!disk.exists("/bin/sh")) return false;
  const { kind, protection } = disk.stat("/bin/sh");
  return kind === "file" && (protection & EXECUTE) !== 0 && kindOf(disk.readFile("/bin/sh")) === "noff";
}

async function start(chosen: Live, launch: Launch): Promise<void> {
  live = chosen;
  try {
    let { options } = launch;
    if (launch.needsShell && !hasShell(Disk.fromBytes(launch.image))) {
      reporter.say(() => "This disk has no shell that runs, so the page lends its own, with the utilities.");
      options = { ...options, programs: systemPrograms() };
    }
    if (launch.lab !== undefined) {
      const { loadLab } = await import("./lab_boot.ts");
      const lab = await loadLab(launch.lab.name, launch.lab.files, (line) => reporter.say(line));
      explain = lab.explain;
      const { parts, programs } = lab.options();
      options = { ...options, parts, programs: { ...options.programs, ...programs } };
    }
    await live.run({ ...launch, options });
  } catch (error) {
    reporter.end({ failure: explain(error) });
  }
}

async function hear(request: Request): Promise<void> {
  if (request.type === "tool") (await import("./tools.ts")).useTool(request.id, request.name, request.args);
  else if (request.type === "boot") start(new LiveMachine(reporter, request.pace), request.launch);
  else if (request.type === "debug") {
    const { LiveDebugger } = await import("./live_debugger.ts");
    start(new LiveDebugger(reporter, request.orders), request.launch);
  } else {
    if (request.type === "shown") reporter.wasShown();
    if (request.type === "input") reporter.inputs++;
    live?.obey(request);
  }
}

port.onmessage = ({ data }) => hear(data);
