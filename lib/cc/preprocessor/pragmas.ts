// `#pragma` and `_Pragma`. Unknown ones are ignored, as the standard asks, but not one that GCC would act on.

import { CompileError, type Warn } from "../source/diagnostics.ts";
import { tokenize } from "../source/lexer.ts";
import { SourceFile } from "../source/source_file.ts";
import { makeToken, spell, type Token } from "../source/token.ts";
import type { Expander, MacroTable } from "./expander.ts";
import type { Macro } from "./macro.ts";

const UNSUPPORTED = ["redefine_extname", "scalar_storage_order", "weak"];

export class Pragmas {
  readonly includedOnce = new Set<SourceFile>();
  readonly #pushedMacros = new Map<string, (Macro | undefined)[]>();
  /** The greatest alignment of a member, or 0 for no limit. The last is in force. */
  readonly #packs = [0];

  constructor(readonly macros: MacroTable, readonly warn: Warn) {}

  /** All the expander's tokens. `#pragma pack` reaches the parser as an attribute of each struct that it covers. */
  applyTo(expander: Expander): Token[] {
    const tokens: Token[] = [];
    for (let token = expander.next(); token.kind !== "end"; token = expander.next()) {
      if (token.text === "_Pragma") this.obey(pragmaOperands(expander, token, this.warn), token);
      else tokens.push(token);
      const pack = this.#packs[this.#packs.length - 1];
      if (pack && (token.text === "struct" || token.text === "union")) {
        tokens.push(...tokensAt(` __attribute__((__pragma_pack__(${pack})))`, token));
      }
    }
    return tokens;
  }

  obey(operands: readonly Token[], at: Token): void {
    const kind = operands.at(0)?.text ?? "";
    const name = operands.at(2)?.text.slice(1, -1) ?? "";
    const pushed = this.#pushedMacros.get(name) ?? [];
    if (kind === "once") this.includedOnce.add(at.file);
    else if (kind === "pack") this.#pack(operands);
    else if (kind === "GCC" && operands.at(1)?.text === "diagnostic" && operands.length > 2) {
      this.warn.pragma?.(operands[2].text, operands.at(3)?.text.slice(1, -1) ?? "", at);
    } else if (kind === "push_macro") {
      pushed.push(this.macros.definitions.get(name));
      this.#pushedMacros.set(name, pushed);
    } else if (kind === "pop_macro" && pushed.length > 0) {
      const macro = pushed.pop();
      if (macro) this.macros.definitions.set(name, macro);
      else this.macros.definitions.delete(name);
    } else if (UNSUPPORTED.includes(kind)) this.warn(`#pragma ${kind} is ignored`, operands[0]);
  }

  /** pack = "pack" "(" [ number | "push" [ "," number ] | "pop" ] ")" */
  #pack(operands: readonly Token[]): void {
    const [whole, action, bytes] = /^pack\((push|pop)?,?(0|1|2|4|8|16)?\)$/.exec(spell(operands).replaceAll(" ", "")) ??
      [];
    const packs = this.#packs;
    if (!whole) this.warn("this #pragma pack is ignored; it takes push, pop, or 1, 2, 4, 8 or 16", operands[0]);
    else if (action === "push") packs.push(bytes ? Number(bytes) : packs[packs.length - 1]);
    else if (action !== "pop") packs[packs.length - 1] = Number(bytes ?? 0);
    else if (packs.length > 1) packs.pop();
    else this.warn("#pragma pack(pop) has no push", operands[0]);
  }
}

/** operands = "(" string ")" */
function pragmaOperands(expander: Expander, at: Token, warn: Warn): Token[] {
  if (expander.next().text !== "(") throw new CompileError("_Pragma needs a string in brackets", at);
  const inside: Token[] = [];
  for (let depth = 1;;) {
    const token = expander.next();
    if (token.kind === "end") throw new CompileError("this _Pragma has no ')'", at);
    if ((depth += Number(token.text === "(") - Number(token.text === ")")) === 0) break;
    inside.push(token);
  }
  if (inside.length === 1 && inside[0].kind === "string") {
    return tokensAt(inside[0].text.replace(/^\w*"|"$|\\(["\\])/g, "$1"), at);
  }
  warn("this _Pragma is ignored; it takes one string", at);
  return [];
}

function tokensAt(text: string, at: Token): Token[] {
  const tokens = tokenize(new SourceFile("<pragma>", text)).slice(0, -1);
  return tokens.map(({ kind, text, spaceBefore }) => makeToken(kind, text, at, false, spaceBefore));
}
