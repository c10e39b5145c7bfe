// How soon the built executable ends after a signal. The target is half a second.
import { dirname } from "@std/path";
import { makeFiles, SITUATIONS, stop } from "../peers/stopping.ts";
import { inSandbox } from "../testing/sandbox.ts";
import { builtNachos } from "./contenders.ts";
import { printRow } from "./processes.ts";

const PATIENCE_MS = 30_000;

const bin = dirname(builtNachos()), layOut = makeFiles();
for (const [name, situation] of Object.entries(SITUATIONS)) {
  await inSandbox(async (box) => {
    layOut(box);
    const { status, milliseconds } = await stop(bin, box, situation, "SIGTERM", PATIENCE_MS);
    printRow(name, milliseconds, `status ${status}`);
  })();
}
