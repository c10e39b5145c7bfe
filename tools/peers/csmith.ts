// Random C programs from csmith must give the same checksum with our compiler as with GCC.
//
//   deno task csmith [COUNT [FIRST_SEED]]    goes on until COUNT programs (1,000) have been compared
import { assertEquals } from "@std/assert";
import { join } from "@std/path";
import { compile, CompileError } from "../../mod.ts";
import { inTemporaryFolder, runProgram } from "../build/executable.ts";
import { runC } from "../testing/c_programs.ts";
import { runUnderQemu, TIMED_OUT } from "./qemu.ts";

const OPTIONS = ["--float", "--longlong", "--math64", "--packed-struct", "--no-argc"];
const SAFE_MATH = "/usr/include/csmith/safe_math.h";
/** Far more than QEMU does in the second that it is given. */
const MAX_TICKS = 5e10;

/** In place of csmith's own header, which needs a whole C library. */
const HEADER = `
#include <stdint.h>
#define FLT_MAX __FLT_MAX__
#define DBL_MAX __DBL_MAX__
#define fabsf(x) __builtin_fabsf(x)
#define fabs(x) __builtin_fabs(x)
#define CHAR_BIT 8
#define INT_MAX INT32_MAX
#define STATIC static
#define FUNC_NAME(name) safe_##name
#define UNDEFINED(value) (value)
#define LOG_INDEX
#define LOG_EXEC
#define printf(...) 0
#define platform_main_begin()
#define crc32_gentab()
#define transparent_crc(value, name, verbose) (mix(value), mix((uint64_t) (value) >> 32))
#define transparent_crc_bytes(start, size, name, verbose) mix_bytes((const void *) (start), size)
#define platform_main_end(sum, verbose) show(sum)
int Write(const void *, int, int);
static uint32_t crc32_context = 1;
static void mix(uint32_t value) {
  crc32_context = (crc32_context ^ value) * 16777619;
  crc32_context ^= crc32_context >> 15;
}
static void mix_bytes(const unsigned char *bytes, int size) {
  while (size--) mix(*bytes++);
}
static void show(uint32_t sum) {
  int shift;
  for (shift = 28; shift >= 0; shift -= 4) Write(&"0123456789abcdef"[sum >> shift & 15], 1, 1);
}
`;

/** The installed functions for arithmetic without undefined behaviour. */
function safeMath(): string {
  // The floating ones come twice: the second time for compilers without hexadecimal constants.
  const functions = Deno.readTextFileSync(SAFE_MATH).match(/^STATIC[^]*?^}/gm)!;
  return [...Map.groupBy(functions, (text) => text.split("\n")[1]).values()].map(([first]) => first).join("\n");
}

/** csmith knows only `float`, so every other program has `double` in its place. */
function generate(seed: number): string {
  return inTemporaryFolder((folder) => {
    runProgram("csmith", ["--seed", String(seed), ...OPTIONS, "--output", "main.c"], { cwd: folder });
    const text = Deno.readTextFileSync(join(folder, "main.c")).replace(/^#include <.*/gm, "");
    return seed % 2 === 0 ? text : text.replace(/(\b|_func_)float(\b|_f_f)/g, "$1double$2");
  });
}

/** Whether such a pointer faults on MIPS depends on where the struct happens to lie. */
function pointsToPackedMember(files: Record<string, string>): boolean {
  if (!files["main.c"].includes("#pragma pack")) return false;
  // Only the first warnings are shown, but an error always is.
  try {
    compile(files, { warnings: ["-Werror=address-of-packed-member"] });
    return false;
  } catch (error) {
    if (error instanceof CompileError && error.flag) return true;
    throw error;
  }
}

/** Throws if the two compilers differ. False if the program runs too long to be compared. */
export function compareWithGcc(seed: number): boolean {
  const files = { "main.c": generate(seed), "csmith.h": HEADER + safeMath() };
  if (pointsToPackedMember(files)) files["main.c"] = files["main.c"].replace(/^#pragma pack.*/gm, "");
  const expected = runUnderQemu(files, { seconds: 1 });
  if (expected.status === TIMED_OUT) return false;
  const { status, stdout } = runC(files, MAX_TICKS);
  assertEquals({ status, stdout }, expected, `csmith's program for seed ${seed} ends otherwise than with GCC`);
  return true;
}

if (import.meta.main) {
  const [count = 1000, firstSeed = 1] = Deno.args.map(Number);
  let [seed, compared, failed] = [firstSeed, 0, 0];
  for (; compared < count; seed++) {
    try {
      if (!compareWithGcc(seed)) continue;
    } catch (error) {
      console.error(`seed ${seed}:`, error);
      failed++;
    }
    if (++compared % 100 === 0) console.log(`${compared} compared`);
  }
  console.log(
    `seeds ${firstSeed}-${seed - 1}: ${compared} compared, ${failed} failed; the rest ran for over a second`,
  );
  Deno.exit(failed === 0 ? 0 : 1);
}
