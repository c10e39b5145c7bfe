// Rules about the source itself, which neither `deno check` nor `deno lint` knows.
import { assert, assertEquals } from "@std/assert";
import { dirname, join, relative } from "@std/path";
import ts from "typescript";
import { PROJECT_ROOT } from "./testing/sandbox.ts";

/** What each part of lib/ may import, beside itself and support/. */
const MAY_IMPORT: Record<string, string[]> = {
  support: [],
  abi: [],
  machine: [],
  threads: [],
  fs: ["threads"],
  exe: ["abi", "machine"],
  cc: ["abi", "machine", "exe"],
  image: ["machine", "threads", "fs", "exe"],
  kernel: ["abi", "machine", "threads", "fs", "exe"],
  engine: ["machine", "kernel", "threads", "fs"],
  parts: ["abi", "threads", "fs", "kernel"],
  courses: ["abi", "machine", "threads", "exe", "cc", "kernel"],
  explore: ["abi", "machine", "threads", "exe", "kernel", "debug"],
  userland: ["abi", "exe", "fs", "cc", "image", "courses"],
  trace: ["abi", "exe", "fs", "kernel"],
  debug: ["abi", "machine", "threads", "exe", "kernel"],
  check: ["abi", "machine", "exe", "kernel", "debug"],
  api: [
    "check",
    "machine",
    "fs",
    "cc",
    "image",
    "kernel",
    "engine",
    "parts",
    "courses",
    "userland",
    "trace",
    "debug",
    "explore",
  ],
  loader: ["threads"],
  lab: ["abi", "machine", "threads", "fs", "cc", "image", "kernel", "parts", "explore", "userland", "api", "loader"],
};

function sourcesIn(folder: string): string[] {
  return [...Deno.readDirSync(folder)].flatMap(({ name, isDirectory }) =>
    isDirectory ? sourcesIn(join(folder, name)) : /(?<!_test)\.ts$/.test(name) ? [join(folder, name)] : []
  );
}

const LIB = join(PROJECT_ROOT, "lib");
const partOf = (path: string) => relative(LIB, path).split(/[\\/]/)[0];
/** The loader runs these, so they import as a teacher's lab does. */
const isInLabFolder = (path: string) => /^lab[\\/]labs[\\/].+[\\/]/.test(relative(LIB, path));
const NAMES_WITHHELD = join(LIB, "loader", "globals.ts");
const PACKAGES = join(LIB, "loader", "packages.ts");

Deno.test("imports in lib/ point one way, and lead to no package", () => {
  const wrong = sourcesIn(LIB).filter((path) => path !== PACKAGES && !isInLabFolder(path)).flatMap((path) =>
    ts.preProcessFile(Deno.readTextFileSync(path)).importedFiles.map(({ fileName }) => fileName).filter((name) =>
      !name.startsWith(".") ||
      ![partOf(path), "support", ...MAY_IMPORT[partOf(path)]].includes(partOf(join(dirname(path), name)))
    ).map((name) => `${relative(LIB, path)} imports ${name}`)
  );
  assertEquals(wrong, []);
});

Deno.test("lib/ asks the host for nothing: no files, no clock, no chance", () => {
  const host = /\b(Deno\.|Date\b|Math\.random|performance\.|setTimeout|localeCompare|toLocale)/;
  const code = (path: string) => Deno.readTextFileSync(path).replace(/^\s*(\/\/|\/?\*).*/gm, "");
  assertEquals(sourcesIn(LIB).filter((path) => host.test(code(path)) && path !== NAMES_WITHHELD), []);
});

Deno.test("an exported variable is set only as its module loads, as the executable's archive needs", () => {
  const wrong = [LIB, join(PROJECT_ROOT, "cmd")].flatMap(sourcesIn).filter((path) => !isInLabFolder(path)).flatMap(
    (path) => {
      const text = Deno.readTextFileSync(path), later = text.replace(/^ {2}static \{$[^]*?^ {2}\}$/gm, "");
      const names = [...text.matchAll(/^export (?:let|var) (\w+)/gm)].map(([, name]) => name);
      return names.filter((name) => new RegExp(`\\b${name}( \\S*=|\\+\\+|--)|(\\+\\+|--)${name}\\b`).test(later));
    },
  );
  assertEquals(wrong, []);
});

/** The calls that make a task and then drop it, or treat it as its own result. Such a task never runs. */
function unstartedTasks(paths: string[], texts: Record<string, string> = {}): string[] {
  const options = {
    target: ts.ScriptTarget.ESNext,
    lib: ["lib.esnext.d.ts"],
    types: [],
    strict: true,
    allowImportingTsExtensions: true,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
  };
  const host = ts.createCompilerHost(options, true);
  const { readFile } = host;
  host.readFile = (path) => texts[path] ?? readFile(path);
  const program = ts.createProgram(paths, options, host);
  const checker = program.getTypeChecker();
  const found: string[] = [];

  const isTask = (node: ts.Node) => {
    const type = checker.getTypeAtLocation(node);
    return (type.isUnion() ? type.types : [type]).some((part) => part.getSymbol()?.name === "Generator");
  };
  const isDropped = ({ parent }: ts.Node) =>
    ts.isExpressionStatement(parent) || ts.isIfStatement(parent) || ts.isWhileStatement(parent) ||
    ts.isPrefixUnaryExpression(parent) ||
    ts.isTemplateSpan(parent) || ts.isSpreadAssignment(parent) ||
    (ts.isYieldExpression(parent) && !parent.asteriskToken);
  const visit = (node: ts.Node) => {
    if (ts.isCallExpression(node) && isDropped(node) && isTask(node)) found.push(node.getText());
    ts.forEachChild(node, visit);
  };
  for (const path of paths) visit(program.getSourceFile(path)!);
  return found;
}

Deno.test("no yield* is forgotten", () => {
  const planted = join(LIB, "planted.ts").replaceAll("\\", "/");
  const text = `import type { Lock } from "./threads/synchronization.ts";
    function* use(lock: Lock): Generator { lock.acquire(); yield* use(lock); if (use(lock)) yield lock.release(); }`;
  const paths = ["threads", "fs", "kernel", "parts", "courses", "image"].flatMap((part) => sourcesIn(join(LIB, part)));
  assert(paths.length > 50);
  assertEquals(unstartedTasks([...paths, planted], { [planted]: text }), [
    "lock.acquire()",
    "use(lock)",
    "lock.release()",
  ]);
});
