import { assert, assertEquals } from "@std/assert";
import ts from "typescript";
import { labFromFolder, solutionOf } from "../../tools/testing/labs.ts";
import { BUILT_IN_LABS } from "./catalog.ts";
import { declarations, TSCONFIG } from "./editor_types.ts";
import { starterOf } from "./read_lab.ts";
import * as studentApi from "./student_api.ts";

Deno.test("an editor finds no fault in the types, the starters and the solutions, and finds a planted one", () => {
  const texts: Record<string, string> = {
    "/work/nachos.d.ts": declarations(),
    "/work/values.ts": `export { ${Object.keys(studentApi)} } from "nachos";`,
    "/work/planted.ts": 'import type { Lock } from "nachos"; export const use = (lock: Lock) => lock.aquire();',
  };
  for (const lab of Object.keys(BUILT_IN_LABS).map(labFromFolder)) {
    for (const [kind, files] of Object.entries({ starter: starterOf(lab), solution: solutionOf(lab) })) {
      for (const [path, text] of Object.entries(files)) texts[`/work/${lab.name}/${kind}/${path}`] = text as string;
    }
  }
  const { options, errors } = ts.convertCompilerOptionsFromJson(JSON.parse(TSCONFIG).compilerOptions, "/work");
  assertEquals(errors, []);
  const host = ts.createCompilerHost(options), { readFile } = host;
  host.readFile = (path) => texts[path] ?? readFile(path);
  host.fileExists = (path) => path in texts;
  host.directoryExists = () => true;
  const paths = Object.keys(texts).filter((path) => path.endsWith(".ts"));
  const program = ts.createProgram(paths, { ...options, pathsBasePath: "/work" }, host);
  const faults = paths.flatMap((path) => program.getSemanticDiagnostics(program.getSourceFile(path)))
    .map(({ file, messageText }) => `${file!.fileName}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`);
  assertEquals(faults.length, 1, faults.join("\n"));
  assert(faults[0].includes("Did you mean 'acquire'"));
});
