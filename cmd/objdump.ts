import { readExecutable } from "../lib/courses/convert.ts";
import { listExecutable } from "../lib/exe/listing.ts";
import { defineCommand } from "./frame/command.ts";
import { outputClosed, print } from "./host/output.ts";
import { readProgram } from "./host/program_file.ts";

export const command = defineCommand({
  usage: "FILE",
  description: `Shows a NOFF, COFF or ELF program on the host: its segments, its code disassembled, and its data. Names
    appear if the file has symbols, as after nachos cc -g.`,
  examples: ["nachos objdump hello", "nachos objdump halt.coff"],
  options: {},
  operands: [1, 1],
  run(_options, [path]) {
    for (const line of listExecutable(readProgram(path, readExecutable))) {
      if (outputClosed()) return;
      print(line);
    }
  },
});
