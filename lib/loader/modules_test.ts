import { assertEquals, assertThrows } from "@std/assert";
import { CodeError } from "./code_error.ts";
import { Modules } from "./modules.ts";
import { Monitor } from "./monitor.ts";

function load(files: Record<string, string>, monitor?: Monitor) {
  const packages = { nachos: { seven: 7 } };
  return new Modules({ label: "test", read: (path) => files[path], packages, log() {}, monitor }).instance()("main.ts");
}

/** Runs a task to its end, and gives its result and how often it gave way. */
function drive(task: Generator) {
  for (let turns = 0;; turns++) {
    const { done, value } = task.next();
    if (done) return [value, turns];
  }
}

Deno.test("rewritten code gives what the plain code does, with a pre-emption before every statement", () => {
  const bodies = [
    "let n = 0\nfor (let i = 0; i < 3; i++) if (i == 1) continue; else n += i\nreturn n",
    "let n = 0; outer: for (;;) { do n++; while (n < 3); if (n > 4) break outer; continue outer } return n",
    "let n = 0; switch (2) { case 1: n++; case 2: n += 2; default: n += 4 } return n",
    "const f = (x: number) => ({ x }), g = () => f(1).x; return[g(),f(2)]",
    "const a: any = undefined; return [a?.b().c(), a?.b.c().d, a?.()(), (a?.b)?.()]",
    "class A { n = 1; static s = new A(); #p() { return 2 } q() { return this.#p() } }\n" +
    "class B extends A { constructor(readonly m: number) { super() } q() { return super.q() + this.m } }\n" +
    "return [new B(3).q(), new ((() => A)())().n, A.s.n]",
    "function* upTo(n: number) { for (let i = 0; i < n; i++) yield i }\n" +
    "function* twice() { yield* upTo(2); yield* upTo(2) }\n" +
    "const it = upTo(3); let sum = 0; for (const i of twice()) sum += i; return [sum, [...upTo(2)], Array.from(it)]",
    "enum Kind { A, B } const tag = (s: any, v: any) => s[0] + v; return tag`k${String(Kind.B)}`",
    "function* inner() { return 1 } const task = inner(); return (yield* task) + (yield* (true ? inner() : inner()))",
    "let a, b; [a, b] = [...[1, 2]]; [a, ...b] = [b, a]; ({ a } = Object({ a })); return [a, b]",
    "try { throw new Error('x') } catch (e) { return e.message } finally { }",
  ];
  for (const body of bodies) {
    const files = { "main.ts": `export function* main() {\n${body}\n}` }, monitor = new Monitor();
    monitor.onPoint = function* () {
      yield;
    };
    const [[plain], [watched, turns]] = [undefined, monitor].map((monitor) => drive(load(files, monitor).main()));
    assertEquals([watched, turns > 0, monitor.neverRun], [plain, true, undefined], body);
  }
});

Deno.test("files import each other and the package, and nothing else", () => {
  const files = {
    "main.ts": 'import { six } from "./a/b"; import type { T } from "./absent.ts"; export const all = six * 2;',
    "a/b.ts": 'import { one } from "../one.ts"; import { seven } from "nachos"; export const six = seven - one;',
    "one.ts": "export const one = 1;",
  };
  assertEquals(load(files, new Monitor()).all, 12);
  for (const name of ["node:fs", "../up.ts", "/etc/x.ts", "nachos/lab", "./absent.ts"]) {
    const error = assertThrows(() => load({ "main.ts": `\nimport "${name}";` }, new Monitor()), CodeError);
    assertEquals([error.code, error.site], ["not-found", { file: "main.ts", line: 2 }]);
  }
});

Deno.test("a name that is not exported is an error at its import, however it is exported", () => {
  const a = `import { main } from "./main.js"; export let late; export const { b, c: [d = 1], ...e } = { b: 1, c: [] };
    export enum Kind { A } export interface Shape {} function f() {} export { f as g }; export default class {}`;
  const main = (line: string) => load({ "a.ts": a, "all.ts": 'export * from "./a";', "main.ts": `\n${line}` });
  main('import A, { late, b, d, e, g, Kind, Shape } from "./a.js"; [A, late, b, d, e, g, Kind]; let s: Shape;');
  main('import { b } from "./all"; import { Shape } from "./a"; export { Shape }; b;');
  const wrong = {
    'import { f } from "./a"; f;': "not export f",
    'import { sevn } from "nachos"; sevn;': "mean seven?",
  };
  for (const [line, says] of Object.entries(wrong)) {
    assertEquals(assertThrows(() => main(line), CodeError, says).site, { file: "main.ts", line: 2 });
  }
});

Deno.test("a task that is plainly kept for later is not taken for a forgotten one", () => {
  const texts = [
    "const DONE = task(); export const main = () => DONE;",
    "class A { done = task() } export const main = () => new A();",
    "export function main() { const later = task(); return function* () { yield* later; }; }",
    "function* locked(work) { yield* work; } export function main() { return locked(task()); }",
    "class A { *#locked(work) { yield* work; } b() { return this.#locked(task()); } }\n" +
    "export function main() { return new A().b(); }",
  ];
  for (const text of texts) {
    const monitor = new Monitor();
    load({ "main.ts": `function* task() {}\n${text}` }, monitor).main();
    assertEquals(monitor.neverRun, undefined, text);
  }
});

Deno.test("a lower limit holds only for its body, and counts against the whole", () => {
  const monitor = new Monitor(), { main } = load({ "main.ts": "export function main(n) { while (n--); }" }, monitor);
  monitor.begin(10_000);
  monitor.within(5000, () => main(3999));
  monitor.spend(500);
  main(4999);
  assertEquals(monitor.work, 9500);
  assertThrows(() => monitor.within(5000, () => main(1000)), CodeError, "after 10000 statements");
  monitor.begin(10_000);
  assertThrows(() => monitor.within(5000, () => main(6000)), CodeError, "after 5000 statements");
});

Deno.test("a call counts by the length of what it gives", () => {
  const monitor = new Monitor();
  load({ "main.ts": "new Uint8Array(100 * 1024);" }, monitor);
  const long = monitor.work;
  load({ "main.ts": "new Uint8Array(100);" }, monitor);
  assertEquals(long - (monitor.work - long), 100);
});

Deno.test("one declaration may export many names, and its lines keep their numbers", () => {
  const text = `export const a: number = 1, b = a + 1, // a, b
    { c } = { c: b + 1 }, [d] = [c + 1];
    export let e: number, f = 6, g;
    e = 5, g = f + 1;`;
  assertEquals({ ...load({ "main.ts": text }, new Monitor()) }, { a: 1, b: 2, c: 3, d: 4, e: 5, f: 6, g: 7 });
  assertEquals(assertThrows(() => load({ "main.ts": `${text}\nimport "x";` }, new Monitor()), CodeError).site?.line, 5);
});

Deno.test("a syntax error has its own line, whatever stands around it and however lines end", () => {
  const heads = ["function f(a: number) {", "const f = (a: number): void => {", "const f = (a: A) => (b: B) => {"];
  for (const head of heads) {
    for (const end of ["\n", "\r\n"]) {
      const text = [head, "  let x = 1;", "  const = 2;", "}"].join(end);
      assertEquals(assertThrows(() => load({ "main.ts": text }, new Monitor()), CodeError).site?.line, 3, head);
    }
  }
});

Deno.test("an exception names its line, and those of its callers", () => {
  const files: Record<string, string> = {
    "main.ts": 'import { sizeOf } from "./a, b.ts";\n\nsizeOf();',
    "a, b.ts": "export function sizeOf(list) {\n  return list.length;\n}",
  };
  const modules = new Modules({ label: "test", read: (path) => files[path], packages: {}, log() {} });
  const error = assertThrows(() => modules.instance()("main.ts"));
  assertEquals(modules.sitesIn(error), [{ file: "a, b.ts", line: 2 }, { file: "main.ts", line: 3 }]);
});
