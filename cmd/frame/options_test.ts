import { assertEquals, assertThrows } from "@std/assert";
import { UsageError } from "./failure.ts";
import { oneOf, parseOptions, wholeNumber } from "./options.ts";

const SPECS = {
  long: { short: "l", help: "" },
  R: { help: "" },
  disk: { value: "PATH", help: "" },
  output: { short: "o", value: "OUT", help: "" },
  D: { value: "X", repeat: true, help: "" },
} as const;

function parse(line: string | string[], endAtOperand = false) {
  const { options, operands } = parseOptions(SPECS, typeof line === "string" ? line.split(" ") : line, endAtOperand);
  return { long: options.long, R: options.R, disk: options.disk, output: options.output, D: options.D, operands };
}

const NOTHING = parse([]);

Deno.test("options that are not given are false, undefined or empty", () => {
  assertEquals(NOTHING, { long: false, R: false, disk: undefined, output: undefined, D: [], operands: [] });
});

Deno.test("options are read in every usual form", () => {
  const cases: [string | string[], object][] = [
    ["-lR", { long: true, R: true }],
    ["a --long b", { long: true, operands: ["a", "b"] }],
    ["-lofile", { long: true, output: "file" }],
    ["-o - --disk -1", { output: "-", disk: "-1" }],
    ["--disk=--long -o -l", { disk: "--long", output: "-l" }],
    ["--disk=a=b", { disk: "a=b" }],
    ["--disk a --disk b", { disk: "b" }],
    [["--disk", "", "-o", "two\nlines"], { disk: "", output: "two\nlines" }],
    ["-DX=1 -D Y -D 007", { D: ["X=1", "Y", "007"] }],
    ["- -- -l --", { operands: ["-", "-l", "--"] }],
  ];
  for (const [line, expected] of cases) assertEquals(parse(line), { ...NOTHING, ...expected }, String(line));
});

Deno.test("words that look like numbers or truth values stay as typed", () => {
  assertEquals(parse("-l true 007 1e3 --disk 0x10"), {
    ...NOTHING,
    long: true,
    disk: "0x10",
    operands: ["true", "007", "1e3"],
  });
});

Deno.test("all that follows a guest program's name is the guest's", () => {
  assertEquals(parse("-l prog -R -- --help", true), {
    ...NOTHING,
    long: true,
    operands: ["prog", "-R", "--", "--help"],
  });
});

Deno.test("a wrong option is refused, with a suggestion if one is near", () => {
  const cases = [
    ["--dsik x", "unknown option --dsik; did you mean --disk?"],
    ["--out=x", "unknown option --out; did you mean --output?"],
    ["-output x", "unknown option -output; did you mean --output?"],
    ["-lz", "unknown option -z"],
    ["-lr", "unknown option -r; did you mean -R?"],
    ["--disk --long", "--disk needs a value: --disk PATH"],
    ["--constructor", "unknown option --constructor"],
    ["--\x1b[2J", "unknown option --\\x1b[2J"],
    ["--disk", "--disk needs a value: --disk PATH"],
    ["--long=no", '--long takes no value, but got "no"'],
  ];
  for (const [line, message] of cases) assertEquals(assertThrows(() => parse(line), UsageError).message, message);
});

Deno.test("numbers are read as people write them, and never guessed", () => {
  for (const text of ["1000", "1e3", "0x3e8", "1_000", "1,000"]) assertEquals(wholeNumber("-n", text, 0, 1000), 1000);
  for (const text of ["", " ", "1001", "-1", "1.5", "1,5", "ten", "1e999"]) {
    assertThrows(() => wholeNumber("-n", text, 0, 1000), UsageError, "-n takes a whole number from 0 to 1000");
  }
});

Deno.test("a choice names its alternatives", () => {
  assertEquals(oneOf("--pager", "fifo", ["clock", "fifo"]), "fifo");
  assertThrows(() => oneOf("--pager", "lru", ["clock", "fifo"]), UsageError, 'one of clock, fifo, not "lru"');
});
