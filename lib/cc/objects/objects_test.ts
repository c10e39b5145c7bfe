import { assert, assertEquals, assertThrows } from "@std/assert";
import { compile, CompileError, Disk, run } from "../../../mod.ts";
import { languagePrograms } from "../../../tools/testing/c_programs.ts";
import { concatBytes, viewOf, wordsToBytes } from "../../support/bytes.ts";
import { decodeText, encodeText } from "../../support/text.ts";
import { linkProgram, makeDriver } from "../../userland/build.ts";
import { decodeArchive } from "./archive.ts";
import { decodeObject, encodeObject } from "./object_format.ts";

function objectOf(files: Record<string, string>, name = "main.c"): Uint8Array {
  const driver = makeDriver({ readFile: (path) => files[path], includeDirectories: [], defines: {}, onWarning() {} });
  return encodeObject(driver.translate(driver.open(name)!));
}

const SMALL = objectOf({ "main.c": "int a[3] = { 1 }, b; int main(int i) { return a[i] + b; }" });

Deno.test("a program is the same by way of object files", () => {
  const programs: Record<string, string>[] = [
    ...[...languagePrograms().values()].slice(0, 3),
    { "main.c": 'int Open(char *), shared; int main(void) { return Open("x") + shared; }', "b.c": "int shared[9];" },
    { "main.c": "int f(void); int main(void) { return f(); }", "f.S": ".globl f\nN = 3\nf: li $v0, N\njr $ra\ng: nop" },
    { "start.S": "#include <syscall.h>\n.globl __start, Put\n__start: nop\nPut: li $v0, SC_Write\nsyscall\njr $ra" },
  ];
  for (const files of programs) {
    const names = Object.keys(files).filter((name) => !name.endsWith(".h"));
    assertEquals(linkProgram(names.map((name) => decodeObject(name, objectOf(files, name))), {}).noff, compile(files));
  }
});

Deno.test("a library's member runs its constructor if the program needs the member", () => {
  const unit = (text: string) => decodeObject("a.o", objectOf({ "main.c": text }));
  const constructor = "extern int n; __attribute__((constructor)) static void begin(void)";
  const { noff } = linkProgram([unit("int n, a(); int main(void) { a(); return n; }")], {
    members: [
      `${constructor} { n += 100; } void unused() {}`,
      `int b(); ${constructor} { n += 1; b(); } void a() {}`,
      `${constructor} { n += 10; } int b() { return 0; }`,
    ].map(unit),
  });
  assertEquals(run(Disk.format(), ["main"], { programs: { main: noff } }).status, 11);
});

Deno.test("an object file that is cut or changed anywhere is refused", () => {
  for (let offset = 0; offset < SMALL.length; offset++) {
    assertThrows(() => decodeObject("a.o", SMALL.subarray(0, offset)), CompileError, "a.o ");
    assertThrows(() => decodeObject("a.o", SMALL.with(offset, SMALL[offset] ^ 1)), CompileError, "a.o ");
  }
  assertThrows(() => decodeObject("a.o", SMALL.with(4, 2)), CompileError, "has format version 2");
  assertThrows(() => decodeObject("a.o", encodeText("\x7fELF and so on")), CompileError, "is not an object file");
});

Deno.test("a wrong description under a right checksum links, or is a CompileError", () => {
  const end = 16 + viewOf(SMALL).getUint32(12, true);
  const text = decodeText(SMALL.subarray(16, end));
  let refused = 0;
  for (const { 0: old, index } of text.matchAll(/(?<=[:[])(\d+|"[^"]*"|\[\])/g)) {
    for (const wrong of ["null", "-4", "1000", "0.5", '"x"', "{}"]) {
      const changed = encodeText(text.slice(0, index) + wrong + text.slice(index + old.length));
      const body = concatBytes([wordsToBytes([changed.length]), changed, SMALL.subarray(end)]);
      const checksum = body.reduce((hash, byte) => Math.imul(hash ^ byte, 0x01000193), 0x811c9dc5);
      try {
        linkProgram([decodeObject("a.o", concatBytes([SMALL.subarray(0, 8), wordsToBytes([checksum]), body]))], {});
      } catch (error) {
        assert(error instanceof CompileError, `${old} as ${wrong} at ${index}: ${error}`);
        refused++;
      }
    }
  }
  assert(refused > 100);
});

Deno.test("an archive is read as GNU and BSD write it, and a cut one is refused", () => {
  const member = (name: string, ...parts: Uint8Array[]) => {
    const bytes = concatBytes(parts);
    const header = `${name.padEnd(48)}${String(bytes.length).padEnd(10)}\`\n`;
    return [encodeText(header), bytes, encodeText("\n".repeat(bytes.length & 1))];
  };
  const archive = concatBytes([
    encodeText("!<arch>\n"),
    ...member("/", new Uint8Array(5)),
    ...member("//", encodeText("a_name_that_is_long.o/\n")),
    ...member("a.o/", SMALL),
    ...member("/0", SMALL),
    ...member("#1/8", encodeText("bsd.o\0\0\0"), SMALL),
  ]);
  const names = decodeArchive("x.a", archive).map(({ name }) => name);
  assertEquals(names, ["x.a(a.o)", "x.a(a_name_that_is_long.o)", "x.a(bsd.o)"]);
  for (const size of [3, 30, archive.length - 9]) {
    assertThrows(() => decodeArchive("x.a", archive.subarray(0, size)), CompileError, "x.a is damaged");
  }
});
