// The assembler and the linker on their own, without the C library or start code.
import { assemble } from "../../lib/cc/assembler/assembler.ts";
import { link, type LinkedProgram } from "../../lib/cc/linker/linker.ts";
import type { LinkInput } from "../../lib/cc/linker/resolver.ts";
import { tokenize } from "../../lib/cc/source/lexer.ts";
import { SourceFile } from "../../lib/cc/source/source_file.ts";
import { disassemble } from "../../lib/exe/disassemble.ts";
import { viewOf } from "../../lib/support/bytes.ts";

export function assembled(name: string, text: string, isHandWritten = true): LinkInput {
  const object = assemble(tokenize(new SourceFile(name, text)), () => {});
  return { name, object, isHandWritten, placeOf: () => undefined };
}

/** Links the text as start code, at address 0. */
export function linked(text: string, ...others: LinkInput[]): LinkedProgram {
  return link(assembled("start.S", `__start: ${text}`), "__start", others, () => undefined);
}

export function disassembled(code: Uint8Array): string[] {
  return Array.from(
    { length: code.length / 4 },
    (_, index) => disassemble(viewOf(code).getUint32(4 * index, true), 4 * index),
  );
}
