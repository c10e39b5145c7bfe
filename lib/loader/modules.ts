// A folder of TypeScript, made runnable. The executable cannot `import` from the disk, and must not.
import { choicesFor } from "../support/spelling.ts";
import { CodeError, type Site } from "./code_error.ts";
import { globalsFor, NOTHING_ELSE } from "./globals.ts";
import type { Links } from "./links.ts";
import type { Monitor } from "./monitor.ts";
import { MONITOR } from "./rewrite.ts";
import { translate } from "./translate.ts";

export type Exports = Record<string, unknown>;

interface Compiled extends Links {
  run(exports: Exports, require: (name: string) => object): void;
  /** What each name in an import statement stands for, once that is known to be sound: a package, or a path. */
  readonly linked: Map<string, object | string>;
}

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
  readonly #compiled = new Map<string, Compiled | CodeError>();

  constructor(options: ModuleOptions) {
    this.#options = options;
  }

  /** Gives the function that loads a file. Each runs once for it, and shares nothing with any other instance. */
  instance(): (path: string) => Exports {
    const loaded = new Map<string, Exports>();
    const load = (path: string): Exports => {
      if (!loaded.has(path)) {
        const { run, linked } = this.#compiledAt(path), exports = {};
        loaded.set(path, exports);
        run(exports, (name) => {
          const target = linked.get(name) ?? this.#link(name, path);
          linked.set(name, target);
          return typeof target === "string" ? load(target) : { ...target };
        });
      }
      return loaded.get(path)!;
    };
    return load;
  }

  /** This code's lines in an error's stack trace, innermost first. */
  sitesIn(error: unknown): Site[] {
    const stack = error instanceof Error ? String(error.stack) : "";
    // Some versions of Deno add ", <anonymous>" to the address of evaluated code.
    const frame = new RegExp(`\\b${this.#options.label}:///([^\\s:,]+)(?:, <anonymous>)?:(\\d+):\\d+`, "g");
    const frames = stack.matchAll(frame);
    return [...frames].map(([, file, line]) => ({ file: decodeURIComponent(file), line: Number(line) }));
  }

  #link(from: string, importer: string): object | string {
    const { packages, monitor } = this.#options, site = monitor?.siteOf(monitor.last);
    const target = Object.hasOwn(packages, from) ? packages[from] : this.#resolve(from, importer, site);
    const known = typeof target === "string" ? this.#compiledAt(target, site).exports : Object.keys(target);
    const missing = known &&
      this.#compiledAt(importer).imports.find((one) => one.from === from && !known.includes(one.name));
    if (missing === undefined) return target;
    const { name, line } = missing, choices = known!.length > 0 ? choicesFor(name, known!) : "";
    throw new CodeError("not-found", `"${from}" does not export ${name}${choices}`, { file: importer, line });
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
    // Editors write an import of x.ts as "./x.ts", "./x" or "./x.js".
    const whole = path.join("/"), isJavaScript = whole.endsWith(".js") && this.#options.read(whole) !== undefined;
    return isJavaScript ? whole : whole.replace(/(\.[jt]s)?$/, ".ts");
  }

  #compiledAt(path: string, importer?: Site): Compiled {
    if (!this.#compiled.has(path)) {
      const source = this.#options.read(path);
      if (source === undefined) {
        const hint = /[A-Z]/.test(path) ? "Capitals count, also where your own system ignores them." : undefined;
        throw new CodeError("not-found", `there is no file ${path}`, importer, hint);
      }
      try {
        this.#compiled.set(path, this.#compile(path, source));
      } catch (error) {
        const isOurs = error instanceof CodeError;
        this.#compiled.set(path, isOurs ? error : new CodeError("syntax", `${path}: ${(error as Error).message}`));
      }
    }
    const compiled = this.#compiled.get(path)!;
    if (compiled instanceof CodeError) throw compiled;
    return compiled;
  }

  #compile(path: string, source: string): Compiled {
    const { label, monitor, log } = this.#options;
    const globals = { ...globalsFor(log), [MONITOR]: monitor };
    const { body, links } = translate(path, source.replace(/^#!.*/, "").replace(/\r\n?/g, "\n"), monitor);
    // All on the first line, so that the numbers in stack traces are the source's.
    const head = `(function(){with(this)return(${Object.keys(globals)})=>function(exports,require){"use strict";`;
    const address = `${label}:///${encodeURIComponent(path)}`;
    const withGlobals = (0, eval)(`${head}${body}\n}})\n//# sourceURL=${address}`).call(NOTHING_ELSE);
    return { ...links, run: withGlobals(...Object.values(globals)), linked: new Map() };
  }
}
