// Our preprocessor against GCC's, on random macros that call, quote and paste one another.
import { assertEquals } from "@std/assert";
import { preprocess } from "../../lib/cc/preprocessor/preprocessor.ts";
import { tokenize } from "../../lib/cc/source/lexer.ts";
import { SourceFile } from "../../lib/cc/source/source_file.ts";
import { Random } from "../../lib/support/random.ts";
import { inSandbox } from "../testing/sandbox.ts";

/** A and B take no arguments, F takes one, G two, and V any number. Every call has the right number. */
function randomCase(random: Random): string {
  const text = (names: readonly string[], depth: number): string =>
    Array.from({ length: random.below(4) }, () => {
      const inner = () => text(names, depth - 1);
      const word = () => random.pick([...names, "A", "B", "p"]);
      return random.pick([
        word,
        word,
        () => random.pick(["F", "V", "+", '"s\\n"', "(q)"]),
        ...depth > 0 ? [() => `F(${inner()})`, () => `G(${inner()},${inner()})`, () => `V(${inner()})`] : [],
        ...names.length > 0 ? [() => `#${random.pick(names)}`, () => `p##B`] : [],
      ])();
    }).join(" ");
  const definitions = { "A": [], "B": [], "F(x)": ["x"], "G(x,y)": ["x", "y"], "V(...)": ["__VA_ARGS__"] };
  return [
    ...Object.entries(definitions).map(([head, names]) => `#undef ${head[0]}\n#define ${head} ${text(names, 1)}`),
    `${text([], 2)} J(,${random.pick(["A", "F", ""])}) J(F,)(B) J(p,A) ;`,
  ].join("\n");
}

Deno.test(
  "random macros expand as with GCC",
  inSandbox(async (box) => {
    const random = new Random(1);
    const source = ["#define J(a,b) a##b", ...Array.from({ length: 2000 }, () => randomCase(random))].join("\n");
    box.write("a.c", source);
    const gcc = await box.sh("mipsel-linux-gnu-gcc -E -P a.c");
    assertEquals([gcc.status, gcc.stderr], [0, ""]);
    const options = { findHeader: () => undefined, defines: {}, isAssembly: false, warn: () => {} };
    // Blanks in strings are left out: GCC keeps one where an empty argument stood, and we do not.
    const [ours, theirs] = [
      preprocess(new SourceFile("a.c", source), options),
      tokenize(new SourceFile("a.i", gcc.stdout)),
    ]
      .map((tokens) => tokens.map(({ text }) => text.replaceAll(" ", "")).join(" ").split(";"));
    ours.forEach((line, index) => assertEquals(line, theirs[index], `case ${index}`));
    assertEquals(ours.length, theirs.length);
  }),
);
