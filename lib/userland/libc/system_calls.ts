// The C side of the system calls, written from the table that the kernel dispatches by.

import { OPEN_MODES, type ParameterKind, STAT_KINDS, SYSTEM_CALLS, type SystemCall } from "../../abi/system_calls.ts";

const CALLS: readonly (readonly [string, SystemCall])[] = Object.entries(SYSTEM_CALLS);

/** The original's Create and Open take a name alone. These stubs supply the second argument. */
export const ONE_ARGUMENT_CALLS: ReadonlyMap<string, { stub: string; second: number }> = new Map([
  ["Create", { stub: "__create_rw", second: 6 }],
  ["Open", { stub: "__open_rw", second: OPEN_MODES.RW }],
]);

const DECLARATORS: Readonly<Record<ParameterKind, string>> = {
  int: "int NAME",
  mode: "int NAME",
  protection: "int NAME",
  string: "const char *NAME",
  strings: "char *const NAME[]",
  source: "const void *NAME",
  target: "void *NAME",
  ints: "int NAME[]",
  function: "void (*NAME)()",
};

function prototype(name: string, { parameters, result, summary }: SystemCall): string {
  const list = Object.entries(parameters).map(([parameter, kind]) => DECLARATORS[kind].replace("NAME", parameter));
  const type = { int: "int ", pointer: "void *", void: "void ", never: "void " }[result];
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

${CALLS.map(([name, { number }]) => `#define SC_${name} ${number}`).join("\n")}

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

${CALLS.map(([name, call]) => prototype(name, call)).join("\n")}
/* Given only a name, as in the C++ Nachos, Create means protection 6 and Open means RW. */
#define __THIRD(first, second, third, ...) third
${defaults.join("\n")}

#endif
#endif
`;
}

export function systemCallStubs(): string {
  const label = (name: string) => `        .section .text.${name}, "ax"\n        .weak   ${name}\n${name}:\n`;
  const stubs = CALLS.map(([name, { number }]) =>
    `${label(name)}        li      $v0, ${number}\n        syscall\n        jr      $ra\n`
  );
  const shortForms = [...ONE_ARGUMENT_CALLS].map(([name, { stub, second }]) =>
    `${label(stub)}        li      $a1, ${second}\n        j       ${name}\n`
  );
  return `/* One stub for each system call. The caller has put the arguments in $a0-$a3, and finds the result in $v0.
   Each is weak and has its own section, so a program links only those it calls, and may reuse the other names. */

${[...stubs, ...shortForms].join("\n")}`;
}
