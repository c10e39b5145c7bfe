import { GdbServer } from "../lib/debug/gdb/server.ts";
import { DEBUG_OPTIONS, debugProgram, drive } from "./debugging/opening.ts";
import { type Command, defineCommand } from "./frame/command.ts";
import { UsageError } from "./frame/failure.ts";
import { standardInput } from "./host/input.ts";
import { deliverOutput, outputClosed, writeError, writeOutput } from "./host/output.ts";
import { attending, beginStopping, STOPPING, unlessStopped } from "./host/signals.ts";
import { RUN_STATUSES } from "./running/options.ts";

export const command: Command = defineCommand({
  usage: "PROGRAM [ARG...]",
  description: "Speaks GDB's remote protocol on standard input and output, for a program from the image. GDB starts " +
    "it, so it needs no port. Give GDB the file from cc -g -O0 --elf. The program's output shows in GDB, and its input is --input, or empty. " +
    "The image is never changed.",
  examples: [
    "gdb-multiarch p.elf -ex 'target remote | nachos gdbserver p'",
  ],
  options: DEBUG_OPTIONS,
  operands: [1, Infinity],
  optionsEndAtOperand: true,
  statuses: RUN_STATUSES,
  run(flags, words) {
    if (Deno.stdin.isTerminal()) {
      throw new UsageError("GDB starts this command: target remote | nachos gdbserver PROGRAM");
    }
    let server: GdbServer | undefined;
    return debugProgram(flags, words, {
      stdin: new Uint8Array(),
      // Before GDB's first packet there is only the reason why the program did not start. GDB passes that on.
      display: (_channel, bytes) => server ? server.show(bytes) : writeError(bytes),
      use: (session) => serve(server = new GdbServer(session, writeOutput)),
    });
  },
});

/** One read is always pending, so that GDB's Ctrl-C, or its going away, is heard while the machine runs. */
function serve(server: GdbServer): Promise<void> {
  const input = standardInput();
  let hasEnded = false;
  const receive = async (): Promise<void> => {
    const bytes = await input.read().catch(() => null);
    if (bytes === null) hasEnded = true;
    else server.receive(bytes);
  };
  // The terminal's Ctrl-C is GDB's, which passes it on as a byte.
  return attending((signal) => signal === "SIGINT" || beginStopping(), async () => {
    let pending: Promise<void> | undefined;
    const listen = (): Promise<void> => pending ??= receive().then(() => pending = undefined);
    while (!server.isOver && !hasEnded && !STOPPING.aborted && !outputClosed()) {
      if (!server.hasWork) await unlessStopped(listen());
      await drive(server.serve(), () => void (hasEnded ? server.interrupt() : listen()));
      await deliverOutput();
    }
  });
}
