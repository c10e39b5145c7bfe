// Sessions with the guest's shell, for tests.
import { assertEquals } from "@std/assert";
import { boot } from "../../lib/api/boot.ts";
import { Disk, withLiveImage } from "../../lib/api/disk.ts";
import type { MachineOptions } from "../../lib/kernel/options.ts";
import { ByteSink } from "../../lib/support/byte_sink.ts";
import { decodeText, encodeText } from "../../lib/support/text.ts";

const PROMPT = ">> ";

/** Types into the shell, and gives all that the console showed, in order. Nothing may have leaked or broken. */
export function typeIntoShell(
  disk: Disk,
  input: string | Uint8Array,
  options: MachineOptions = {},
): { screen: string; status: number } {
  const screen = new ByteSink();
  const report = withLiveImage(disk, (image) => {
    const kernel = boot(image, [[encodeText("/bin/sh")]], { maxTicks: 2e9, ...options }, {
      display: (_channel, bytes) => screen.add(bytes),
    });
    kernel.console.supply(typeof input === "string" ? encodeText(input) : input);
    kernel.console.supply(null);
    kernel.advance(Infinity);
    return kernel.report();
  });
  assertEquals(report.outcome === "halt" ? "exit" : report.outcome, "exit");
  assertEquals(report.leaks, []);
  assertEquals(disk.check(), []);
  return { screen: decodeText(screen.take()), status: report.status };
}

/** Types the lines of a transcript that start with the prompt. The screen has to show the whole transcript. */
export function assertTranscript(disk: Disk, transcript: string, options: MachineOptions = {}): void {
  const typed = transcript.split("\n").filter((line) => line.startsWith(PROMPT)).map((line) =>
    line.slice(PROMPT.length) + "\n"
  );
  const { screen } = typeIntoShell(disk, typed.join(""), { ...options, echo: true });
  // Where a program faults depends on the compiler.
  const shown = screen.replace(/\n>> $/, "\n").replace(/\bpc 0x[0-9a-f]+/g, "pc PC");
  assertEquals(shown.split("\n"), transcript.split("\n"), `with ${JSON.stringify(options)}`);
}
