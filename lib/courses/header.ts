// A course's syscall.h, read for a program that was built elsewhere: its macros give the numbers, and its prototypes
// what each call takes.
import { preprocess } from "../cc/preprocessor/preprocessor.ts";
import { signaturesIn } from "../cc/signatures.ts";
import { CompileError } from "../cc/source/diagnostics.ts";
import { integerLiteral } from "../cc/source/literals.ts";
import { SourceFile } from "../cc/source/source_file.ts";
import type { Token } from "../cc/source/token.ts";
import type { DeclaredCall } from "../exe/executable.ts";
import { OptionError } from "../support/errors.ts";
import { keysOf } from "./names.ts";

const NUMBER_MACRO = /^[ \t]*#[ \t]*define[ \t]+((?:sc_|syscall_?|sys_|system_call_|__nr_)(\w+))[ \t]/gim;
const TESTED_MACRO = /#[ \t]*ifdef[ \t]+(\w+)|(?<!!\s{0,4})\bdefined[ \t(]+(\w+)/g;
const MARK = "__number_of";
const MAX_BYTES = 1 << 20;

/** Throws an `OptionError` if the text numbers no call. `name` is for messages. */
export function callsOfHeader(contents: string | Uint8Array, name: string): DeclaredCall[] {
  if (contents.length > MAX_BYTES) throw new OptionError(`${name} is over 1 MiB, so it is no syscall.h`);
  const { text } = new SourceFile(name, contents);
  const macros = new Map(Array.from(text.matchAll(NUMBER_MACRO), ([, macro, call]) => [macro, call]));
  // A header may hide its prototypes from the kernel behind a macro that only its Makefile knows.
  const tested = Array.from(text.matchAll(TESTED_MACRO), ([, first, second]) => first ?? second);
  const [plain, opened] = [[], tested.filter((macro) => !/asm|assembl|cplusplus/i.test(macro))]
    .map((defined, attempt) => read(text, name, [...macros.keys()], defined, attempt > 0));
  const numbers = new Map([...opened.numbers, ...plain.numbers]);
  const signatures = new Map([...opened.signatures, ...plain.signatures]);
  if (numbers.size === 0) throw new OptionError(`${name} numbers no calls; it needs lines such as #define SC_Halt 0`);

  const rootOf = (name: string) => keysOf(name).at(-1)!;
  const roots = new Set([...macros.values()].map(rootOf));
  const declared = [...signatures.keys()];
  const unclaimed = declared.filter((name) => !roots.has(rootOf(name)));
  return [...numbers].map(([macro, number]) => {
    const call = macros.get(macro)!, root = rootOf(call);
    // The two names may differ a little, as SC_Time and GetTime do, or syscallCreate and creat.
    const near = unclaimed.filter((name) => rootOf(name).endsWith(root) || root.startsWith(rootOf(name)));
    const name = declared.find((name) => rootOf(name) === root) ?? (near.length === 1 ? near[0] : call);
    return { number, name, signature: signatures.get(name) };
  });
}

function read(
  text: string,
  name: string,
  macros: readonly string[],
  defined: readonly string[],
  mayFail: boolean,
): { numbers: Map<string, number>; signatures: Map<string, string> } {
  const empty = new SourceFile("", "");
  const lines = macros.map((macro) => `${MARK} ${macro};`);
  let tokens: Token[] = [];
  try {
    tokens = preprocess(new SourceFile(name, [text, "", ...lines].join("\n").replace(/[^\0-\x7f]/g, " ")), {
      findHeader: () => empty,
      defines: Object.fromEntries(defined.map((macro) => [macro, "1"])),
      isAssembly: false,
      warn: () => {},
    });
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    if (!mayFail) throw new OptionError(`${name} is no C header: ${error.message}`);
  }
  const start = tokens.findIndex(({ text }) => text === MARK);
  const values = start < 0
    ? []
    : tokens.slice(start).map(({ text }) => text).join("").split(MARK).slice(1).map(valueOf);
  return {
    numbers: new Map(values.flatMap((value, index) => value === undefined ? [] : [[macros[index], value]])),
    signatures: signaturesIn(tokens, () => true),
  };
}

/** A number, or a sum of them. */
function valueOf(text: string): number | undefined {
  const terms = text.replace(/[();]/g, "").split("+").map((term) => integerLiteral(term)?.value);
  return terms.includes(undefined) ? undefined : terms.reduce((sum: number, term) => sum + Number(term), 0);
}
