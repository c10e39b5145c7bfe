// The old Deno hashes every module of an executable at each start, which for all of Nachos takes a third as long as an
// empty program runs. So the chunks of the bundle go into an archive behind the runtime, where it does not look, and
// the only modules are a small loader for each entry. A chunk is read when it is imported.
import { join, relative } from "@std/path";
import { type AnyNode, parse } from "../../lib/loader/packages.ts";
import { concatBytes } from "../../lib/support/bytes.ts";
import { encodeText } from "../../lib/support/text.ts";
import { type Contents, startProgram, startWorker, withModules } from "./archive_loader.ts";

/**
 * Puts a loader in the place of each entry of the bundle in `folder`, and gives the path of a copy of `runtime` with
 * the archive. The first entry is the program's, and the others are its workers'.
 */
export function archiveBundle(folder: string, entries: readonly string[], runtime: string): string {
  const archive: Uint8Array[] = [], contents: Contents = {};
  let size = 0;
  function add(path: string): string {
    const name = relative(folder, path).replaceAll("\\", "/");
    if (name in contents) return name;
    contents[name] = [0, 0];
    const nameOf = (specifier: string): string =>
      specifier.startsWith(".") ? add(join(path, "..", specifier)) : specifier;
    const bytes = encodeText(`${asFunction(Deno.readTextFileSync(path), nameOf)}\n//# sourceURL=nachos/${name}`);
    archive.push(bytes);
    contents[name] = [size, size += bytes.length];
    return name;
  }

  const names = entries.map(add), start = Deno.statSync(runtime).size;
  names.forEach((name, index) => {
    const loader = `(${withModules})(${JSON.stringify(contents)}, ${JSON.stringify(name)}, import.meta.url)`;
    const call = index === 0 ? `(${startProgram})(${loader}, ${start}, ${size})` : `(${startWorker})(${loader})`;
    Deno.writeTextFileSync(entries[index], `await ${call};\n`);
  });
  const copy = join(folder, "runtime");
  Deno.copyFileSync(runtime, copy);
  Deno.writeFileSync(copy, concatBytes(archive), { append: true });
  return copy;
}

/**
 * A chunk as a function that gives its exports. It knows the forms that the bundler writes. An import gets the value
 * that the export has once its module has run, so no module may change an export later.
 */
export function asFunction(source: string, nameOf: (specifier: string) => string): string {
  const exported: string[] = [], load = (from: unknown): string => `$import(${JSON.stringify(nameOf(`${from}`))})`;
  const textOf = ({ start, end }: AnyNode): string => source.slice(start, end);
  function replacementOf(node: AnyNode): string | undefined {
    if (node.type === "ImportDeclaration") {
      const names = node.specifiers.map((specifier) => {
        if (specifier.type === "ImportNamespaceSpecifier") return `...${specifier.local.name}`;
        return `${
          specifier.type === "ImportSpecifier" ? textOf(specifier.imported) : "default"
        }:${specifier.local.name}`;
      });
      return `const{${names}}=await ${load(node.source.value)};`;
    }
    if (node.type === "ExportNamedDeclaration" && !node.declaration && !node.source) {
      exported.push(...node.specifiers.map((specifier) => `${textOf(specifier.exported)}:${textOf(specifier.local)}`));
      return ";";
    }
    if (node.type === "ImportExpression" && node.source.type === "Literal") return load(node.source.value);
    if (node.type === "MetaProperty" && node.meta.name === "import") return "$meta";
    if (/^(Import|Export)/.test(node.type)) throw new Error(`an archive cannot hold ${textOf(node).slice(0, 80)}`);
    return undefined;
  }

  const edits: [node: AnyNode, text: string][] = [];
  function visit(value: unknown): void {
    if (typeof value !== "object" || value === null) return;
    const text = "type" in value ? replacementOf(value as AnyNode) : undefined;
    if (text === undefined) Object.values(value).forEach(visit);
    else edits.push([value as AnyNode, text]);
  }
  visit(parse(source, { ecmaVersion: "latest", sourceType: "module" }));

  // Imports take effect before the rest of a module, wherever they stand.
  let imports = "", body = "", done = 0;
  for (const [{ type, start, end }, text] of edits.sort(([a], [b]) => a.start - b.start)) {
    if (type === "ImportDeclaration") imports += text;
    body += source.slice(done, start) + (type === "ImportDeclaration" ? ";" : text);
    done = end;
  }
  return `(async function($import,$meta){"use strict";${imports}${body}${source.slice(done)}\n;return{${exported}}})`;
}
