// Made-up courses: a start file and a syscall.h, written from a list of prototypes.
import { compile, Disk, type RunOptions, type RunResult } from "../../mod.ts";
import { encodeNoff, parseNoff } from "../../lib/exe/noff.ts";
import { runAudited } from "./guests.ts";

/** The prototypes are numbered in order from 0, except that `"15 int Write(...)"` gives its own number. */
export function courseFiles(prototypes: readonly string[]): { "start.S": string; "syscall.h": string } {
  const calls = prototypes.map((text, index) => {
    const [, number = index, prototype, name] = /^(\d+ )?(.*?(\w+)\(.*)/.exec(text)!;
    return { number: +number, prototype, name };
  });
  const exit = calls.find(({ name }) => /exit$/i.test(name))!.name;
  const lines = (line: (call: typeof calls[number]) => string) => calls.map(line).join("\n");
  return {
    "start.S": `#define IN_ASM\n#include "syscall.h"\n.globl __start\n__start: jal main\nmove $4, $2\njal ${exit}\n` +
      lines(({ name }) => `.globl ${name}\n${name}: addiu $2, $0, SC_${name}\nsyscall\nj $31`),
    "syscall.h": `${lines(({ name, number }) => `#define SC_${name} ${number}`)}\n#ifndef IN_ASM\ntypedef int Id;\n` +
      `${lines(({ prototype }) => `${prototype};`)}\n#endif\n`,
  };
}

/** The course has Halt and Exit, and then these. */
export function courseProgram(prototypes: readonly string[], source: string): Uint8Array {
  const files = courseFiles(["void Halt(void)", "void Exit(int status)", ...prototypes]);
  return compile({ ...files, "main.c": `#include "syscall.h"\n${source}` });
}

/** As another compiler would leave it: with no trailer. */
export function stripped(program: Uint8Array, header: "3.4" | "native" = "native"): Uint8Array {
  return encodeNoff(parseNoff(program).segments, header);
}

/** On a disk that has the file `notes`. */
export function runProgram(main: Uint8Array, options: RunOptions = {}): RunResult & { disk: Disk } {
  const disk = Disk.format();
  disk.writeTextFile("notes", "keep");
  return { ...runAudited(disk, ["main"], { ...options, programs: { main, ...options.programs } }), disk };
}
