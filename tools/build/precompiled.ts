// Compiles the bundled programs and the C library ahead of time. The results go into two modules, which an import map
// puts in the place of two in lib/userland. So a bundle has them, and the source tree never does.
import { join, toFileUrl } from "@std/path";
import { encodeObject } from "../../lib/cc/objects/object_format.ts";
import { PROGRAM_NAMES } from "../../lib/userland/compiled_programs.ts";
import { compileMember, keyOf } from "../../lib/userland/libc/library.ts";
import { librarySources } from "../../lib/userland/libc/sources.ts";
import { bundledProgram } from "../../lib/userland/system.ts";
import { inheritedImports } from "../imports.ts";

const USERLAND = new URL("../../lib/userland/", import.meta.url);

const objectFiles = new Map<string, Uint8Array>();

/**
 * Writes the modules and the map into `folder`. Gives what to pass to Deno in place of `inheritedImportsFlag()`. A
 * "small" bundle leaves out the library as -g builds it.
 */
export function precompiledImportsFlag(folder: string, size: "small" | "whole" = "whole"): string {
  const imports = inheritedImports();
  const standIns = { "compiled_programs.ts": programsModule(), "libc/precompiled.ts": libraryModule(size) };
  for (const [original, text] of Object.entries(standIns)) {
    const path = join(folder, `stand_in_${original.replace(/\W/g, "_")}.js`);
    Deno.writeTextFileSync(path, text);
    imports[new URL(original, USERLAND).href] = toFileUrl(path).href;
  }
  const map = join(folder, "precompiled_imports.json");
  Deno.writeTextFileSync(map, JSON.stringify({ imports }));
  return `--import-map=${map}`;
}

function programsModule(): string {
  return `${lookUp("compiledProgram", PROGRAM_NAMES, bundledProgram)}
    export const PROGRAM_NAMES = Object.keys(FILES);`;
}

function libraryModule(size: "small" | "whole"): string {
  const paths = Object.keys(librarySources()).filter((path) => !path.endsWith(".h"));
  const keys = (size === "small" ? [false] : [false, true]).flatMap((debugs) =>
    paths.map((path) => {
      const key = keyOf(path, debugs);
      // The linker asks for the signatures of a program's own files only.
      if (!objectFiles.has(key)) {
        objectFiles.set(
          key,
          encodeObject({ ...compileMember(path, debugs), signatures: () => new Map() }),
        );
      }
      return key;
    })
  );
  return lookUp("precompiledMember", keys, (key) => objectFiles.get(key)!);
}

/** The source of a function that gives the bytes for each key. */
function lookUp(name: string, keys: readonly string[], bytesOf: (key: string) => Uint8Array): string {
  const base64 = (bytes: Uint8Array) => btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return `const FILES = ${JSON.stringify(Object.fromEntries(keys.map((key) => [key, base64(bytesOf(key))])))};
    export function ${name}(key) {
      if (!(key in FILES)) return undefined;
      const text = atob(FILES[key]), bytes = new Uint8Array(text.length);
      for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
      return bytes;
    }`;
}
