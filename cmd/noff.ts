import { toNoff } from "../lib/courses/convert.ts";
import { defineCommand } from "./frame/command.ts";
import { UsageError } from "./frame/failure.ts";
import { readProgram, writeResult } from "./host/program_file.ts";

export const command = defineCommand({
  usage: "IN -o OUT",
  description: `Converts a linked MIPS program to NOFF, as coff2noff does. IN is COFF from a course's cross-compiler, or
    ELF from GCC with the link script of nachos sdk.`,
  examples: ["nachos noff halt.coff -o halt"],
  options: { o: { value: "OUT", help: "the NOFF file to write" } },
  operands: [1, 1],
  run(options, [path]) {
    if (options.o === undefined) throw new UsageError("name the file to write with -o OUT");
    return writeResult(options.o, readProgram(path, toNoff), [path]);
  },
});
