// Random functions, judged by running them on every input that matters: does a variable really get read unset?
import { assert, assertEquals } from "@std/assert";
import { Random } from "../../support/random.ts";
import { makeDriver } from "../../userland/build.ts";
import { parse } from "../parser/declarations.ts";

/** The constants are 0 to 2, and a loop may have to run several times, so these inputs stand for all. */
const INPUTS = [-1, 0, 1, 2, 3, 4, 5, 6];

/** Statements that mean the same in C and in JavaScript. */
function randomBody(random: Random): string {
  const pick = random.pick.bind(random);
  const comparison = () => `${pick(["a", "b", "flag"])} ${pick(["<", "<=", "==", "!=", ">"])} ${random.below(3)}`;
  const test = () =>
    pick([
      comparison,
      comparison,
      () => `!(${comparison()})`,
      () => `${comparison()} ${pick(["&&", "||"])} ${comparison()}`,
    ])();
  const block = (depth: number): string =>
    Array.from({ length: 1 + random.below(3) }, () => statement(depth)).join(" ");
  const statement = (depth: number): string =>
    pick([
      () => "x = 1;",
      () => "x = 1; flag = 1;",
      () => `flag = ${test()};`,
      () => `if (${test()}) return;`,
      () => `if (${test()}) use(x);`,
      ...depth > 1 ? [] : [
        () => `if (${test()}) { ${block(depth + 1)} }`,
        () => `if (${test()}) { ${block(depth + 1)} } else { ${block(depth + 1)} }`,
        () => `for (i${depth} = 0; i${depth} < ${pick(["a", "2"])}; i${depth}++) { ${block(depth + 1)} }`,
        () => `switch (b) { case 0: ${block(depth + 1)} case 1: ${block(depth + 1)} break; }`,
      ],
    ])();
  return `flag = 0; ${block(0)} if (${test()}) use(x);`;
}

function readsUnset(body: string): boolean {
  const run = new Function("a", "b", "use", `let x, flag, i0, i1; ${body}`);
  let found = false;
  for (const a of INPUTS) for (const b of INPUTS) run(a, b, (x?: number) => found ||= x === undefined);
  return found;
}

function isWarnedOf(body: string): boolean {
  const source = `void use(int); void f(int a, int b) { int x, flag, i0, i1; ${body} }`;
  let found = false;
  const options = { includeDirectories: [], defines: {}, warnings: ["-Wuninitialized"] };
  const driver = makeDriver({ ...options, readFile: () => source, onWarning: () => found = true });
  parse(driver.preprocess(driver.open("f.c")!), driver.options.warn);
  return found;
}

Deno.test("use before setting is reported exactly when some input leads to it", () => {
  const random = new Random(1);
  const bodies = Array.from({ length: 400 }, () => randomBody(random));
  const faulty = bodies.filter(readsUnset);
  assert(faulty.length > 100 && faulty.length < 300, `${faulty.length} are faulty`);
  assertEquals(bodies.filter((body) => isWarnedOf(body) !== faulty.includes(body)), []);
});
