// Runs a C program as a filter from bytes to bytes, so that the host can judge many answers from one run.

import { compile, Disk, run } from "../../../mod.ts";

/** Makes a program of a C file: with our compiler, or in tools/peers with GCC. */
export type Builder = (source: string) => Uint8Array;

const programs = new Map<string, Uint8Array>();

export const buildOnce: Builder = (source) => {
  if (!programs.has(source)) programs.set(source, compile(source));
  return programs.get(source)!;
};

/** The program reads the file /in and writes /out. */
export function filter(program: Uint8Array, input: Uint8Array): Uint8Array {
  const disk = Disk.format({ size: "32M" });
  disk.writeFile("/program", program);
  disk.writeFile("/in", input);
  disk.writeTextFile("/out", "");
  const { status, stdout, stderr } = run(disk, ["/program"], { frames: 4096, maxTicks: 1e11 });
  if (status !== 0) throw new Error(`the program ended with ${status}: ${stdout}${stderr}`);
  return disk.readFile("/out");
}

/** A function's number, and the bits of up to three arguments. */
export type Call = readonly [index: number, a: bigint, b?: bigint, c?: bigint];

/**
 * A program that makes calls. Each statement sets a member of `r` from those of `a`, `b` and `c`, which are unions of
 * every arithmetic type.
 */
export function callerSource(includes: string, statements: readonly string[]): string {
  return `${includes}
#include <syscall.h>
typedef union { unsigned long long u64; long long i64; unsigned u32; int i32; double f64; float f32; } value;
static value calls[512][4], results[512];
int main(void) {
    int in = Open("/in", RO), out = Open("/out", RW);
    for (int count; (count = Read(calls, sizeof calls, in) / sizeof *calls) > 0; Write(results, 8 * count, out)) {
        for (int i = 0; i < count; i++) {
            value a = calls[i][1], b = calls[i][2], c = calls[i][3], r = {0};
            (void)c;
            switch (calls[i][0].i32) {
${statements.map((statement, index) => `            case ${index}: ${statement}; break;`).join("\n")}
            }
            results[i] = r;
        }
    }
    return 0;
}`;
}

/** The bits of each call's result. */
export function makeCalls(program: Uint8Array, calls: readonly Call[]): BigUint64Array {
  const input = new BigUint64Array(4 * calls.length);
  calls.forEach(([index, a, b = 0n, c = 0n], place) => input.set([BigInt(index), a, b, c], 4 * place));
  const results = new BigUint64Array(filter(program, new Uint8Array(input.buffer)).slice().buffer);
  if (results.length !== calls.length) throw new Error(`${results.length} results for ${calls.length} calls`);
  return results;
}
