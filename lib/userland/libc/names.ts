// Inside the library some functions have reserved names: see library.h. This writes the stubs that programs call.

const RENAMING = /^#define (\w+) __\1\r?$/gm;

export function renamingsIn(header: string): [name: string, reserved: string][] {
  return Array.from(header.matchAll(RENAMING), ([, name]) => [name, `__${name}`]);
}

/** With `suffixes`, each function gets several names. */
export function stubsFor(header: string, suffixes: readonly string[] = [""]): string {
  const stubs = renamingsIn(header).map(([name, reserved]) => {
    const labels = suffixes.map((suffix) => `        .globl  ${name}${suffix}\n${name}${suffix}:\n`);
    return `        .section .text.${name}, "ax"\n${labels.join("")}        j       ${reserved}\n`;
  });
  return `/* The names by which programs call these functions, and which they may take for their own. */

${stubs.join("\n")}`;
}
