// The C side of the system calls, written from the table that the kernel dispatches by.

import {
  BASIC_CALLS,
  C_DECLARATORS,
  FURTHER_CALLS,
  OPEN_MODES,
  STAT_KINDS,
  SYSTEM_CALLS,
  type SystemCall,
} from "../../abi/system_calls.ts";

type Rows = Readonly<Record<string, SystemCall>>;

/** The calls that the original makes with a name alone. These stubs supply the second argument. */
export const ONE_ARGUMENT_CALLS: ReadonlyMap<string, { stub: string; second: number }> = new Map(
  Object.entries(SYSTEM_CALLS).flatMap(([name, { impliedSecond: second }]) =>
    second === undefined ? [] : [[name, { stub: `__${name.toLowerCase()}_rw`, second }]]
  ),
);

/** The library has a function of this name, which calls the stub by its second name. */
const WRAPPED_IN_C: ReadonlySet<string> = new Set(["ProcessFork"]);

function numbers(rows: Rows): string {
  return Object.entries(rows).map(([name, { number }]) => `#define SC_${name} ${number}`).join("\n");
}

function prototypes(rows: Rows): string {
  return Object.entries(rows).map(([name, row]) => prototype(name, row)).join("\n");
}

function prototype(name: string, { parameters, result, summary }: SystemCall): string {
  const list = Object.entries(parameters).map(([parameter, kind]) => C_DECLARATORS[kind].replace("NAME", parameter));
  const type = { int: "int ", pointer: "void *", never: "void " }[result ?? "int"];
  const attribute = result === "never" ? " __attribute__((noreturn))" : "";
  return `/* ${summary} */\n${type}${name}(${list.join(", ") || "void"})${attribute};\n`;
}

/** Enumerators rather than macros, so that a program may `#define` the same names, before or after. */
function constants(values: Readonly<Record<string, number>>): string {
  return Object.entries(values).map(([name, value]) => `#ifndef ${name}\nenum { ${name} = ${value} };\n#endif`).join(
    "\n",
  );
}

export function systemCallHeader(): string {
  const kinds = Object.entries(STAT_KINDS).map(([kind, number]) => `KIND_${kind.toUpperCase()} = ${number}`);
  const defaults = [...ONE_ARGUMENT_CALLS].map(([name, { second }]) =>
    `#define ${name}(...) __THIRD(__VA_ARGS__, ${name}(__VA_ARGS__), ${name}(__VA_ARGS__, ${second}), 0)`
  );
  return `/* The system calls of Nachos. A call that fails gives -1 and changes nothing; LastError says why. */
#ifndef _SYSCALL_H
#define _SYSCALL_H

${numbers(BASIC_CALLS)}

/* The descriptors that are open when a program starts. */
#define ConsoleInput 0
#define ConsoleOutput 1
#define ConsoleError 2

#if !defined __ASSEMBLER__ && !defined IN_ASM

typedef int SpaceId;
typedef int ThreadId;
typedef int OpenFileId;

/* The modes of Open, unless the program has macros of these names. */
${constants(OPEN_MODES)}

/* The words that Stat fills in, and what the first of them can be. */
enum { STAT_KIND, STAT_NUMBER, STAT_SIZE, STAT_LINKS, STAT_PROTECTION, STAT_WORDS };
enum { ${kinds.join(", ")} };

${prototypes(BASIC_CALLS)}
/* Given only a name, as in the C++ Nachos, Create means protection 6 and Open means RW. */
#define __THIRD(first, second, third, ...) third
${defaults.join("\n")}

#endif
#endif
`;
}

export function nachosHeader(): string {
  return `/* More system calls: semaphores, locks and conditions, threads, time, processes and priorities. */
#ifndef _NACHOS_H
#define _NACHOS_H

#include <syscall.h>

${numbers(FURTHER_CALLS)}

#if !defined __ASSEMBLER__ && !defined IN_ASM

${prototypes(FURTHER_CALLS)}
#endif
#endif
`;
}

export function systemCallStubs(): string {
  const section = (name: string): string => `        .section .text.${name}, "ax"\n`;
  const label = (name: string): string => `        .weak   ${name}\n${name}:\n`;
  const stubs = Object.entries(SYSTEM_CALLS).map(([name, { number }]) =>
    section(name) + label(`__${name}`) + (WRAPPED_IN_C.has(name) ? "" : label(name)) +
    `        li      $v0, ${number}\n        syscall\n        jr      $ra\n`
  );
  const shortForms = [...ONE_ARGUMENT_CALLS].map(([name, { stub, second }]) =>
    `${section(stub)}${label(stub)}        li      $a1, ${second}\n        j       ${name}\n`
  );
  return `/* One stub for each system call. The caller has put the arguments in $a0-$a3, and finds the result in $v0.
   Each is weak and has its own section, so a program links only those it calls, and may reuse the other names.
   The C library calls them by their second names, which begin with two underscores. */

${[...stubs, ...shortForms].join("\n")}`;
}
