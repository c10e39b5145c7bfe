// One student's files, as parts of the kernel and as programs.
import type { Parts } from "../kernel/parts.ts";
import { CodeError, type Site } from "../loader/code_error.ts";
import { type Exports, Modules } from "../loader/modules.ts";
import { Monitor } from "../loader/monitor.ts";
import type { Files, Lab } from "./format.ts";
import type { SourceLine } from "./marks.ts";
import { textOf } from "./read_lab.ts";
import * as studentApi from "./student_api.ts";

const MOST_CHARACTERS = 160;

export class Submission {
  readonly monitor: Monitor = new Monitor();
  readonly modules: Modules;
  readonly #lines = new Map<string, string[]>();

  constructor(readonly lab: Lab, readonly files: Files, log: (text: () => string) => void) {
    const read = (path: string): string | undefined => textOf(files, path);
    this.modules = new Modules({
      label: "student",
      read,
      packages: { nachos: studentApi },
      log,
      monitor: this.monitor,
    });
  }

  parts(): Partial<Parts> {
    const load = this.modules.instance();
    return Object.fromEntries(
      Object.entries(this.lab.parts).map(([part, place]) => {
        const [file, name] = place.split("#");
        return [part, exportOf(load(file), file, name)];
      }),
    );
  }

  load<Export>(file: string, name?: string): Export {
    return exportOf(this.modules.instance()(file), file, name) as Export;
  }

  lineAt({ file, line }: Site): SourceLine {
    if (!this.#lines.has(file)) this.#lines.set(file, textOf(this.files, file)?.split(/\r\n?|\n/) ?? []);
    return { file, line, text: (this.#lines.get(file)![line - 1] ?? "").trim().slice(0, MOST_CHARACTERS) };
  }
}

function exportOf(exports: Exports, file: string, name = "default"): unknown {
  if (typeof exports[name] === "function") return exports[name];
  const what = name === "default" ? "have a function as its default export" : `export a function named ${name}`;
  throw new CodeError("not-found", `${file} must ${what}`);
}
