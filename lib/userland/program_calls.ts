// The system calls of a program that is being linked: what its files say about them, and the console calls that it
// uses without having.

import { Driver, type Unit } from "../cc/driver.ts";
import type { LinkedProgram } from "../cc/linker/linker.ts";
import type { LinkInput } from "../cc/linker/resolver.ts";
import { SourceFile } from "../cc/source/source_file.ts";
import { consoleStub, recordCalls } from "../courses/linking.ts";
import { parseSignature } from "../exe/signature.ts";

export class ProgramCalls {
  readonly #supplied = new Map<string, LinkInput>();
  #signatures: ReadonlyMap<string, string>[] | undefined;
  #used: Set<string | undefined> | undefined;

  constructor(readonly units: readonly Unit[]) {}

  /** A stub for a name that nothing defines, if it is that of a console call. */
  supply(name: string): LinkInput | undefined {
    const text = this.#supplied.has(name) ? undefined : consoleStub(name, this.#signatureOf(name));
    if (text !== undefined) {
      const none = () => undefined;
      const driver = new Driver({
        readFile: none,
        includeDirectories: [],
        standardHeader: none,
        defines: {},
        warn: none,
      });
      this.#supplied.set(name, {
        ...driver.translate(new SourceFile("<console calls>.S", text)),
        isHandWritten: false,
      });
    }
    return this.#supplied.get(name);
  }

  record({ segments, symbols }: LinkedProgram, hasOwnStart: boolean): ReturnType<typeof recordCalls> {
    return recordCalls({
      segments,
      symbols,
      hasOwnStart,
      standardCalls: this.units.flatMap((unit) => unit.standardCalls),
      supplied: [...this.#supplied.keys()],
      isOwn: (name) => this.units.some(({ object }) => (object.symbols.get(name)?.binding ?? "local") !== "local"),
      isUsed: (name) => this.#usedNames().has(name),
      signatureOf: (name) => this.#signatureOf(name),
    });
  }

  #usedNames(): Set<string | undefined> {
    return this.#used ??= new Set(
      this.units.flatMap(({ object }) => object.sections).flatMap(({ relocations }) =>
        relocations.map(({ value }) => value.symbol)
      ),
    );
  }

  /** Where files differ, a prototype counts for more than a call, and then a longer list than a shorter. */
  #signatureOf(name: string): string | undefined {
    const weight = (text: string) => {
      const { parameters } = parseSignature(text)!;
      return parameters.length + (parameters.some(({ type }) => type !== "any") ? 100 : 0);
    };
    this.#signatures ??= this.units.map((unit) => unit.signatures());
    return this.#signatures.flatMap((signatures) => signatures.get(name) ?? []).sort((a, b) =>
      weight(b) - weight(a)
    )[0];
  }
}
