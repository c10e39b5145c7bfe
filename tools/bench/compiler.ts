// The compiler against GCC, over the shell, the utilities and compiler_programs/: bytes of code against -Os, and instructions run
// against -O2. Then the time to compile, and how it grows. Needs gcc-mipsel-linux-gnu and make.
import { assertEquals } from "@std/assert";
import { ensureDirSync } from "@std/fs";
import { dirname, join } from "@std/path";
import { viewOf } from "../../lib/support/bytes.ts";
import { USERLAND_PROGRAMS } from "../../lib/userland/programs.ts";
import { sdkFiles } from "../../lib/userland/sdk/files.ts";
import { bundledProgram } from "../../lib/userland/system.ts";
import { compile, Disk, run, toNoff } from "../../mod.ts";
import { inTemporaryFolder, runProgram } from "../build/executable.ts";
import { builtNachos } from "./contenders.ts";
import { geometricMean, medianMilliseconds, printRow } from "./processes.ts";

type Programs = ReadonlyMap<string, Uint8Array>;

const FOLDER = new URL("compiler_programs/", import.meta.url);
const SOURCES = new Map(
  Array.from(Deno.readDirSync(FOLDER), ({ name }) => name).sort()
    .map((name) => [name.replace(/\.c$/, ""), Deno.readTextFileSync(new URL(name, FOLDER))]),
);
const SYSTEM = Object.keys(USERLAND_PROGRAMS).filter((name) => name.startsWith("bin/"));
const TEXT = [...SOURCES.values()].join("");

const WORKLOADS: readonly (readonly string[])[] = [
  ...Array.from(SOURCES.keys(), (name) => [name]),
  ["wc", "text"],
  ["grep", "return", "text"],
  ["head", "-n", "100", "text"],
  ["ls", "-l", "/bin"],
  ["sh", "-c", "mkdir -p a/b && cp -r bin/c* a/b && echo a/*/* | wc -w && rm -r a"],
];

/** Builds every program by the Makefile of `nachos sdk`. */
function buildWithGcc(optimization: string): Programs {
  return inTemporaryFolder((folder) => {
    const own = Array.from(SOURCES, ([name, text]) => [`${name}.c`, text]);
    for (const [path, text] of [...Object.entries(sdkFiles()), ...own]) {
      ensureDirSync(dirname(join(folder, path)));
      Deno.writeTextFileSync(join(folder, path), text);
    }
    const targets = [...SYSTEM.map((name) => `build/${name}`), ...SOURCES.keys()];
    runProgram("make", ["-s", `CFLAGS=${optimization}`, "NACHOS=true", ...targets], { cwd: folder });
    const read = (name: string) => toNoff(Deno.readFileSync(join(folder, "build/elf", name)));
    return new Map([...SYSTEM, ...SOURCES.keys()].map((name) => [name, read(name)]));
  });
}

function printRatios(title: string, rows: readonly (readonly [name: string, ours: number, theirs: number])[]): void {
  const ratios = rows.map(([, ours, theirs]) => ours / theirs);
  console.log(`${title.padEnd(44)} ${"ours".padStart(8)} ${"GCC".padStart(8)}  ratio`);
  rows.forEach(([name, ...counts], index) => {
    const columns = counts.map((count) => String(count).padStart(8)).join(" ");
    console.log(`  ${name.slice(0, 42).padEnd(42)} ${columns}  ${ratios[index].toFixed(2)}`);
  });
  console.log(`  geometric mean ${geometricMean(ratios).toFixed(2)}, worst ${Math.max(...ratios).toFixed(2)}\n`);
}

function codeSize(noff: Uint8Array): number {
  const CODE_SIZE_OFFSET = 12;
  return viewOf(noff).getUint32(CODE_SIZE_OFFSET, true);
}

function runWith(programs: Programs, argv: readonly string[]): { ticks: number; result: unknown } {
  const disk = Disk.format({ size: "1M" });
  disk.mkdir("bin");
  for (const [name, program] of programs) disk.writeFile(name, program);
  disk.writeTextFile("text", TEXT);
  const { stats, outcome, status, stderr } = run(disk, argv);
  return { ticks: stats.userTicks, result: { outcome, status, stderr } };
}

function compareCode(): void {
  const ours: Programs = new Map([
    ...SYSTEM.map((name) => [name, bundledProgram(name)] as const),
    ...Array.from(SOURCES, ([name, text]) => [name, compile(text)] as const),
  ]);
  const [small, fast] = [buildWithGcc("-Os"), buildWithGcc("-O2")];
  printRatios(
    "bytes of code, against gcc -Os",
    Array.from(ours, ([name, program]) => [name, codeSize(program), codeSize(small.get(name)!)]),
  );
  printRatios(
    "instructions run, against gcc -O2",
    WORKLOADS.map((argv) => {
      const [mine, theirs] = [runWith(ours, argv), runWith(fast, argv)];
      assertEquals(mine.result, theirs.result);
      return [argv.join(" "), mine.ticks, theirs.ticks];
    }),
  );
}

/** At least this many lines: copies of the programs, each with its names changed. */
function longFile(lines: number): string {
  const names =
    /\b(main|numbers|fill|\w*sort|a|b|product|composite|crc32|column_of|is_safe|place|entry|buckets|find|program|interpret|[A-Z_]{3,})\b/g;
  const copies = Math.ceil(lines / TEXT.split("\n").length);
  const renamed = (text: string, suffix: string) => text.replace(names, `$1_${suffix}`);
  const copy = (count: number) => [...SOURCES].map(([name, text]) => renamed(text, `${name}${count}`)).join("");
  return Array.from({ length: copies }, (_, count) => copy(count)).join("") + "int main(void) { return 0; }\n";
}

/** The same number of lines, all in one function. */
function longFunction(lines: number): string {
  const line = (n: number) =>
    `  for (i = 0; i < x; i++) if (table[i] > ${n}) y += table[y & 7]; else x = f(y, ${n});\n`;
  const body = Array.from({ length: lines }, (_, n) => line(n)).join("");
  return `int table[8], f();\nint main(int x) {\n  int i, y = 0;\n${body}  return y;\n}\nint f(a, b) { return a; }\n`;
}

/** One switch in a loop, with variables that live through every case. */
function longSwitch(cases: number): string {
  const line = (n: number) => `  case ${n}: a += b ^ ${n}; if (a & 1) b += c; else c ^= a; break;\n`;
  const body = Array.from({ length: cases }, (_, n) => line(n)).join("");
  return `int main(int a) {\n  for (int b = 2, c = 3, n = 0;;) switch (n++) {\n${body}  default: return a + b + c;\n  }\n}\n`;
}

function timeCompiling(): void {
  inTemporaryFolder((folder) => {
    const nachos = builtNachos();
    const command = (name: string, text: string) => {
      Deno.writeTextFileSync(join(folder, `${name}.c`), text);
      return [nachos, "cc", "-o", name, `${name}.c`] as const;
    };
    const commands = {
      oneLine: command("one", "int main(void) { return 0; }\n"),
      file: command("file", longFile(1000)),
      longerFile: command("longer_file", longFile(10_000)),
      function: command("function", longFunction(1000)),
      longerFunction: command("longer_function", longFunction(10_000)),
      switch: command("switch", longSwitch(1000)),
      longerSwitch: command("longer_switch", longSwitch(10_000)),
      gcc: ["mipsel-linux-gnu-gcc", "-Os", "-w", "-S", "-Isdk/include", "-ffreestanding", "file.c"],
    } as const;
    runProgram(nachos, ["sdk", "sdk"], { cwd: folder });
    const times = medianMilliseconds(commands, folder, 5);
    const growth = (long: number, short: number) => `${(long / short).toFixed(1)} times as long as 1,000`;
    printRow("nachos cc, one line", times.oneLine);
    printRow("nachos cc, 1,000 lines", times.file, `${(times.file / times.gcc).toFixed(2)} times gcc -Os -S`);
    printRow("nachos cc, 10,000 lines", times.longerFile, growth(times.longerFile, times.file));
    printRow("nachos cc, 1,000 loops in one function", times.function);
    printRow(
      "nachos cc, 10,000 loops in one function",
      times.longerFunction,
      growth(times.longerFunction, times.function),
    );
    printRow("nachos cc, 10,000 cases in one switch", times.longerSwitch, growth(times.longerSwitch, times.switch));
  });
}

compareCode();
timeCompiling();
