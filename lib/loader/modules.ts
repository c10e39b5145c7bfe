// A folder of TypeScript, made runnable. The executable cannot `import` from the disk, and must not.
import { CodeError, type Site } from "./code_error.ts";
import { globalsFor, NOTHING_ELSE } from "./globals.ts";
import type { Monitor } from "./monitor.ts";
import { MONITOR } from "./rewrite.ts";
import { translate } from "./translate.ts";

export type Exports = Record<string, unknown>;
type Factory = (exports: Exports, require: (name: string) => object) => void;

export interface ModuleOptions {
  /** Marks this code's frames in stack traces. */
  readonly label: string;
  read(path: string): string | undefined;
  /** What can be imported beside the folder's own files. */
  readonly packages: Readonly<Record<string, object>>;
  log(text: () => string): void;
  /** Without one the code is trusted, and runs as it was written. */
  readonly monitor?: Monitor;
}

export class Modules {
  readonly #options: ModuleOptions;
  readonly #factories = new Map<string, Factory | CodeError>();

  constructor(options: ModuleOptions) {
    this.#options = options;
  }

  /** Gives the function that loads a file. Each runs once for it, and shares nothing with any other instance. */
  instance(): (path: string) => Exports {
    const loaded = new Map<string, Exports>();
    const load = (path: string, importer?: Site): Exports => {
      if (!loaded.has(path)) {
        const factory = this.#factoryOf(path, importer), exports = {};
        loaded.set(path, exports);
        factory(exports, (name) => {
          const { packages, monitor } = this.#options, site = monitor?.siteOf(monitor.last);
          return Object.hasOwn(packages, name) ? { ...packages[name] } : load(this.#resolve(name, path, site), site);
        });
      }
      return loaded.get(path)!;
    };
    return (path) => load(path);
  }

  /** This code's lines in an error's stack trace, innermost first. */
  sitesIn(error: unknown): Site[] {
    const stack = error instanceof Error ? String(error.stack) : "";
    // Some versions of Deno add ", <anonymous>" to the address of evaluated code.
    const frame = new RegExp(`\\b${this.#options.label}:///([^\\s:,]+)(?:, <anonymous>)?:(\\d+):\\d+`, "g");
    const frames = stack.matchAll(frame);
    return [...frames].map(([, file, line]) => ({ file: decodeURIComponent(file), line: Number(line) }));
  }

  #resolve(name: string, importer: string, site: Site | undefined): string {
    const path = importer.split("/").slice(0, -1);
    for (const word of name.split("/")) {
      if (word === ".." && path.length > 0 && path.at(-1) !== "..") path.pop();
      else if (word !== ".") path.push(word);
    }
    if (!/^\.\.?\//.test(name) || path[0] === "..") {
      const known = Object.keys(this.#options.packages).map((known) => `"${known}"`).join(", ");
      throw new CodeError(
        "not-found",
        `cannot import "${name}": there are only ${known} and this folder's files`,
        site,
      );
    }
    return path.join("/").replace(/(\.[jt]s)?$/, (ending) => ending === ".js" ? ending : ".ts");
  }

  #factoryOf(path: string, importer: Site | undefined): Factory {
    if (!this.#factories.has(path)) {
      const source = this.#options.read(path);
      if (source === undefined) throw new CodeError("not-found", `there is no file ${path}`, importer);
      try {
        this.#factories.set(path, this.#compile(path, source));
      } catch (error) {
        const isOurs = error instanceof CodeError;
        this.#factories.set(path, isOurs ? error : new CodeError("syntax", `${path}: ${(error as Error).message}`));
      }
    }
    const factory = this.#factories.get(path)!;
    if (factory instanceof CodeError) throw factory;
    return factory;
  }

  #compile(path: string, source: string): Factory {
    const { label, monitor, log } = this.#options;
    const globals = { ...globalsFor(log), [MONITOR]: monitor };
    const body = translate(path, source.replace(/^#!.*/, "").replace(/\r\n?/g, "\n"), monitor);
    // All on the first line, so that the numbers in stack traces are the source's.
    const head = `(function(){with(this)return(${Object.keys(globals)})=>function(exports,require){"use strict";`;
    const address = `${label}:///${encodeURIComponent(path)}`;
    return (0, eval)(`${head}${body}\n}})\n//# sourceURL=${address}`).call(NOTHING_ELSE)(...Object.values(globals));
  }
}
