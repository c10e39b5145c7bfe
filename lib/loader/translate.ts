// From a file of TypeScript to the body of a JavaScript function, line for line.
import { CodeError } from "./code_error.ts";
import { type Links, linksOf } from "./links.ts";
import type { Monitor } from "./monitor.ts";
import { type AnyNode, parse, transform } from "./packages.ts";
import { rewrite } from "./rewrite.ts";

/** Imports become calls of `require`. With a monitor, the code reports to it. */
export function translate(file: string, source: string, monitor?: Monitor): { body: string; links: Links } {
  try {
    const untyped = transform(source, { transforms: ["typescript"], disableESTransforms: true }).code;
    const statements = parse(untyped, { ecmaVersion: 2023, sourceType: "module", locations: true }).body;
    const links = linksOf(statements);
    const { code } = transform(withSingleExports(untyped, statements), {
      transforms: ["typescript", "imports"],
      disableESTransforms: true,
    });
    if (monitor === undefined) return { body: code, links };
    const program = parse(code, { ecmaVersion: 2023, locations: true });
    const sites: number[] = [];
    return { body: rewrite(file, code, program, (line) => sites[line] ??= monitor.addSite({ file, line })), links };
  } catch (error) {
    if (error instanceof CodeError) throw error;
    if (error instanceof RangeError) throw new CodeError("syntax", `${file} is nested too deeply`);
    const { message, loc } = innermost(error as Unparsed, source);
    const site = loc && { file, line: loc.line };
    const reason = message.replace(/ \(\d+:\d+\)$/, "");
    throw new CodeError("syntax", `syntax error: ${reason}`, site, hintFor(source.split("\n")[(loc?.line ?? 0) - 1]));
  }
}

/** Sucrase exports only the first name of `export const a = 1, b = 2`, so each gets a statement of its own. */
function withSingleExports(code: string, statements: readonly AnyNode[]): string {
  for (const node of statements.toReversed()) {
    if (node.type !== "ExportNamedDeclaration" || node.declaration?.type !== "VariableDeclaration") continue;
    const { kind, declarations } = node.declaration;
    for (let index = declarations.length - 1; index > 0; index--) {
      const { end } = declarations[index - 1], { start } = declarations[index];
      const lineBreaks = code.slice(end, start).replace(/[^\n]/g, "");
      code = `${code.slice(0, end)};${lineBreaks}export ${kind} ${code.slice(start)}`;
    }
  }
  return code;
}

type Unparsed = Error & { pos?: number; loc?: { line: number } };

/**
 * After a mistake in the body of `(x: T) => ...` the parser tries another reading, and blames the parameters. With the
 * arrow's head taken out, the real place comes to light.
 */
function innermost(error: Unparsed, source: string): Unparsed {
  const { pos } = error, arrow = pos === undefined ? -1 : source.indexOf("=>", pos);
  const head = arrow < 0 ? -1 : source.lastIndexOf("(", pos);
  if (head < 0 || !/^\([^()]*\)(\s*:[^=;]*)?\s*$/.test(source.slice(head, arrow))) return error;
  const plain = source.slice(0, head) + source.slice(head, arrow).replace(/[^\n]/g, "") + "_" + source.slice(arrow);
  try {
    transform(plain, { transforms: ["typescript"] });
    return error;
  } catch (inner) {
    return innermost(inner as Unparsed, plain);
  }
}

function hintFor(line = ""): string | undefined {
  if (/\bawait\b/.test(line)) return "Kernel code has no async and await: it waits in a function*, with yield*.";
  if (/\byield\b/.test(line)) return "yield* works only in a generator: function* name(), or *name() in a class.";
}
