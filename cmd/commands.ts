// Every sub-command, in the order of `nachos --help`.
//
// A sub-command is one file in this folder: it parses, calls lib/, and prints. frame/ is what they all share, and
// host/ is the only way to the host's files and terminal. A file is loaded only when its command runs, so that `ls`
// does not pay for the compiler.
import type { Command } from "./frame/command.ts";

export interface CommandEntry {
  readonly summary: string;
  readonly load: () => Promise<{ command: Command }>;
}

export const COMMAND_GROUPS: Readonly<Record<string, Readonly<Record<string, CommandEntry>>>> = {
  "Run programs": {
    run: { summary: "boot, and run a program from the image", load: () => import("./run.ts") },
    shell: { summary: "boot into the shell", load: () => import("./shell.ts") },
    sweep: { summary: "run a program under many schedules or power cuts", load: () => import("./sweep.ts") },
    explore: { summary: "find the schedule that breaks a program, and explain it", load: () => import("./explore.ts") },
    debug: { summary: "step through a program, forwards and backwards", load: () => import("./debug.ts") },
    gdbserver: { summary: "let GDB debug a program, over a pipe", load: () => import("./gdbserver.ts") },
    selftest: { summary: "run the bundled test programs", load: () => import("./selftest.ts") },
  },
  "Build programs": {
    cc: { summary: "compile C and assembly to a NOFF program", load: () => import("./cc.ts") },
    noff: { summary: "convert a COFF or ELF program to NOFF", load: () => import("./noff.ts") },
    objdump: { summary: "disassemble a program", load: () => import("./objdump.ts") },
    sdk: { summary: "write out the C sources, with a Makefile for GCC", load: () => import("./sdk.ts") },
  },
  "Make and check images": {
    mkfs: { summary: "make an image (also: format)", load: () => import("./mkfs.ts") },
    system: { summary: "add or refresh the shell and utilities", load: () => import("./system.ts") },
    fsck: { summary: "check an image, and repair it if asked", load: () => import("./fsck.ts") },
    dump: { summary: "show the structures on disk", load: () => import("./dump.ts") },
    diff: { summary: "compare the files of two images", load: () => import("./diff.ts") },
    convert: { summary: "make a new image from one of the original Nachos", load: () => import("./convert.ts") },
  },
  "Work on the files in an image": {
    put: { summary: "copy files in", load: () => import("./put.ts") },
    get: { summary: "copy files out", load: () => import("./get.ts") },
    ls: { summary: "list a directory", load: () => import("./ls.ts") },
    cat: { summary: "print files", load: () => import("./cat.ts") },
    stat: { summary: "describe files", load: () => import("./stat.ts") },
    df: { summary: "show the free space", load: () => import("./df.ts") },
    rm: { summary: "remove files", load: () => import("./rm.ts") },
    mkdir: { summary: "make directories", load: () => import("./mkdir.ts") },
    mv: { summary: "move or rename files", load: () => import("./mv.ts") },
    ln: { summary: "give a file another name", load: () => import("./ln.ts") },
    chmod: { summary: "change protection", load: () => import("./chmod.ts") },
  },
  "Learn, teach and set up": {
    lab: { summary: "write a part of the kernel, and have it graded", load: () => import("./lab.ts") },
    links: { summary: "make the names nachos-mkfs and nachos-fsck", load: () => import("./links.ts") },
  },
};

/** Other names for commands. */
export const ALIASES: Readonly<Record<string, string>> = { format: "mkfs" };

/** Commands that people know from elsewhere, and what to suggest for them. */
export const LOOKALIKES: ReadonlyMap<string, string> = new Map([["cp", "put or get"], ["rmdir", "rm -r"]]);

/** An executable called nachos-NAME acts as `nachos NAME`. */
export const STANDALONE_COMMANDS: readonly string[] = ["mkfs", "fsck"];
