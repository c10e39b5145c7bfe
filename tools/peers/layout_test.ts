// Random structs must have the bytes that GCC gives them: when initialized, when stored to, and when passed.
import { assertEquals } from "@std/assert";
import { Random } from "../../lib/support/random.ts";
import { runC } from "../testing/c_programs.ts";
import { runUnderQemu } from "./qemu.ts";

const WIDTHS = {
  "char": 8,
  "unsigned char": 8,
  "short": 16,
  "int": 32,
  "unsigned": 32,
  "long long": 64,
  "unsigned long long": 64,
};

const SHOW = `int Write(const void *, int, int);
  static void show(const void *start, int size) {
    for (const unsigned char *byte = start; size--; byte++) {
      Write(&"0123456789abcdef"[*byte >> 4], 1, 1);
      Write(&"0123456789abcdef"[*byte & 15], 1, 1);
    }
    Write(" ", 1, 1);
  }
  static void number(long long value) { show(&value, 8); }`;

/** A struct, and a function `test` with that number which prints one line about it. */
function randomCase(random: Random, index: number): string {
  const sometimes = (text: string) => random.below(6) === 0 ? text : "";
  const attributes = () =>
    sometimes("__attribute__((packed))") + sometimes(`__attribute__((aligned(${1 << random.below(5)})))`);
  const value = () => `0x${(random.word() >>> 0).toString(16)}${(random.word() >>> 0).toString(16)}`;
  const names = Array.from({ length: 1 + random.below(6) }, (_, number) => `m${number}`);
  const members = names.map((name) => {
    const [type, width] = random.pick(Object.entries(WIDTHS));
    const padding = sometimes(`${type} : ${random.below(2) * random.below(width)};`);
    return `${padding} ${type} ${name} ${random.below(2) ? `: ${1 + random.below(width)}` : ""} ${attributes()};`;
  });
  const type = `struct s${index}`;
  const each = (code: (name: string) => string) => names.map(code).join(" ");
  return `#pragma pack(${sometimes(String(1 << random.below(4)))})
    ${type} { ${members.join(" ")} } ${attributes()};
    static void take${index}(int before, ${type} s, int after) { ${
    each((name) => `number(s.${name});`)
  } number(after); }
    static void test${index}(void) {
      static ${type} s = { ${each(() => `${value()},`)} };
      number(sizeof s * 256 + _Alignof(${type}));
      show(&s, sizeof s);
      ${each((name) => `number(s.${name} = ${value()}); show(&s, sizeof s); number(++s.${name});`)}
      take${index}(1, s, 2);
      Write("\\n", 1, 1);
    }`;
}

Deno.test("random structs are laid out, read and written as with GCC", () => {
  const random = new Random(1);
  const cases = Array.from({ length: 500 }, (_, index) => randomCase(random, index));
  const source = [
    SHOW,
    ...cases,
    `int main(void) { ${cases.map((_, index) => `test${index}();`).join(" ")} return 0; }`,
  ].join("\n");
  const [ours, theirs] = [runC(source), runUnderQemu({ "main.c": source })].map(({ stdout }) => stdout.split("\n"));
  assertEquals(theirs.length, cases.length + 1);
  cases.forEach((text, index) => assertEquals(ours[index], theirs[index], text));
});
