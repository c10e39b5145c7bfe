// Numbers the files and the types that one unit mentions.

import { fromByteString, type SourceOffset } from "../source/source_file.ts";
import { type IntegerType, isBool, type RecordLayout, type Type } from "../syntax/types.ts";
import {
  type Encoding,
  LIBRARY_ROOT,
  type MemberInfo,
  type SourceLine,
  type TypeInfo,
  type UnitInfo,
} from "./model.ts";

export class FileTable {
  readonly files: UnitInfo["files"][number][] = [];
  readonly #numbers = new Map<string, number>();

  lineOf(at: SourceOffset): SourceLine {
    const { file: name, line } = at.file.lineAt(at.offset);
    if (!this.#numbers.has(name)) {
      const hasText = name === at.file.name && !name.startsWith(LIBRARY_ROOT);
      this.#numbers.set(name, this.files.push({ name, text: hasText ? at.file.unjoinedText : undefined }) - 1);
    }
    return { file: this.#numbers.get(name)!, line };
  }
}

export class TypeTable {
  readonly #types: TypeInfo[] = [];
  readonly #numbers = new Map<string | RecordLayout, number>();
  /** Members wait, since structs may point to one another in a chain of any length. */
  readonly #unfilled = new Map<RecordLayout, MemberInfo[]>();

  numberOf(type: Type): number | undefined {
    if (type.isConst) return this.#add({ kind: "const", target: this.numberOf({ ...type, isConst: false }) });
    if (type.isVolatile) return this.#add({ kind: "volatile", target: this.numberOf({ ...type, isVolatile: false }) });
    if (type.typedefName !== undefined) {
      const target = this.numberOf({ ...type, typedefName: undefined });
      return this.#add({ kind: "typedef", name: fromByteString(type.typedefName), target });
    }
    switch (type.kind) {
      case "void":
        return undefined;
      case "integer":
        return this.#integer(type);
      case "floating":
        return this.#add({ kind: "base", name: type.name, size: type.size, encoding: "float" });
      case "pointer":
        return this.#add({ kind: "pointer", target: this.numberOf(type.target) });
      case "array":
        return this.#add({ kind: "array", target: this.numberOf(type.element), length: type.length });
      case "function": {
        const parameters = type.parameters?.map((parameter) => this.numberOf(parameter));
        return this.#add({
          kind: "function",
          target: this.numberOf(type.returns),
          parameters,
          isVariadic: type.variadic,
        });
      }
      case "record":
        return this.#record(type.layout);
    }
  }

  finish(): TypeInfo[] {
    for (const [layout, members] of this.#unfilled) {
      const names = new Map(
        [...layout.paths].filter(([, path]) => path.length === 1).map(([name, [index]]) => [index, name]),
      );
      layout.members.forEach(({ type, offset, bits }, index) => {
        const name = names.get(index);
        if (name === undefined && bits) return;
        members.push({ name: name && fromByteString(name), type: this.numberOf(type), offset, bits });
      });
    }
    return this.#types;
  }

  #integer(type: IntegerType): number {
    const { name, size, signed, enumeration } = type;
    const sign = signed ? "signed" : "unsigned";
    const encoding: Encoding = isBool(type) ? "boolean" : size === 1 ? `${sign} char` : sign;
    const target = this.#add({ kind: "base", name, size, encoding });
    if (!enumeration) return target;
    return this.#add({ kind: "enum", name: enumeration.tag, size, target, values: [...enumeration.values] });
  }

  #record(layout: RecordLayout): number {
    if (!this.#unfilled.has(layout)) this.#unfilled.set(layout, []);
    const size = layout.state === "defined" ? layout.size : undefined;
    return this.#add({ kind: layout.keyword, name: layout.tag, size, members: this.#unfilled.get(layout)! }, layout);
  }

  #add(info: TypeInfo, key: string | RecordLayout = JSON.stringify(info)): number {
    if (!this.#numbers.has(key)) this.#numbers.set(key, this.#types.push(info) - 1);
    return this.#numbers.get(key)!;
  }
}
