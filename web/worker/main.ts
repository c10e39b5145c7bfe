// A worker is one machine, one debugger, or a box of tools. Its first message says which.
import { messageOf } from "../shared/messages.ts";
import type { Launch, Order } from "../shared/protocol.ts";
import { LiveDebugger } from "./live_debugger.ts";
import { LiveMachine } from "./live_machine.ts";
import { port } from "./port.ts";
import { Reporter } from "./reporter.ts";
import { useTool } from "./tools.ts";

interface Live {
  obey(order: Order): void;
  run(launch: Launch): Promise<void>;
}

const reporter = new Reporter();
let live: Live | undefined;
let explain = messageOf;

async function start(chosen: Live, launch: Launch): Promise<void> {
  live = chosen;
  try {
    if (launch.lab !== undefined) {
      const { loadLab } = await import("./lab_boot.ts");
      const lab = await loadLab(launch.lab.name, launch.lab.files, (line) => reporter.say(line));
      explain = lab.explain;
      launch = { ...launch, options: { ...launch.options, ...lab.options() } };
    }
    await live.run(launch);
  } catch (error) {
    reporter.end({ failure: explain(error) });
  }
}

port.onmessage = ({ data: request }) => {
  if (request.type === "tool") useTool(request.id, request.name, request.args);
  else if (request.type === "boot") start(new LiveMachine(reporter, request.pace), request.launch);
  else if (request.type === "debug") start(new LiveDebugger(reporter, request.orders), request.launch);
  else {
    if (request.type === "shown") reporter.wasShown();
    if (request.type === "input") reporter.inputs++;
    live?.obey(request);
  }
};
