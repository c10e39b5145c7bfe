import { assertEquals, assertThrows } from "@std/assert";
import { CompileError, makeWarning } from "./diagnostics.ts";
import { tokenize } from "./lexer.ts";
import { characterValue, integerLiteral, literalUnits } from "./literals.ts";
import { bytesOf, SourceFile } from "./source_file.ts";

const lex = (contents: string | Uint8Array) => tokenize(new SourceFile("a.c", contents)).slice(0, -1);
const texts = (contents: string | Uint8Array) => lex(contents).map(({ text }) => text);
const units = (contents: string | Uint8Array) => literalUnits(lex(contents)[0], () => {});

Deno.test("tokens are as long as they can be", () => {
  assertEquals(texts("a+++b>>=c...1.e+5x->$y"), ["a", "++", "+", "b", ">>=", "c", "...", "1.e+5x", "->", "$y"]);
  assertEquals(texts(`L'a' u8"b" M"c" '\\'' "\\\\" "/*"`), ["L'a'", 'u8"b"', "M", '"c"', "'\\''", '"\\\\"', '"/*"']);
  assertEquals(texts("<: :> <% %> %: %:%:"), ["[", "]", "{", "}", "#", "##"]);
  assertEquals(texts("a/**/b// c\nd/*/ */e"), ["a", "b", "d", "e"]);
  assertEquals(lex("@ don't stop\nx").map(({ kind }) => kind), ["other", "identifier", "other", "identifier"]);
});

Deno.test("a token may be millions of characters long", () => {
  for (const token of ["1".repeat(2e7), `"${'\\"'.repeat(5e5)}`]) assertEquals(lex(token).length, 1);
});

Deno.test("a file reads the same however it was saved", () => {
  const text = 'in\\\nt x;\n// note\n"s"\n';
  const utf16 = (isBig: boolean) =>
    bytesOf(
      [..."\ufeff" + text].map((c) => {
        const [high, low] = [String.fromCharCode(c.charCodeAt(0) >> 8), c];
        return isBig ? high + low : low + high;
      }).join(""),
    );
  const saved = [
    text.replaceAll("\n", "\r\n"),
    text.replaceAll("\n", "\r"),
    "\ufeff" + text,
    text.trimEnd(),
    text + "\x1a",
    text.replace("\\", "\\ \t"),
    text.replace(" x", "\u00a0x"),
    utf16(false),
    utf16(true),
  ];
  for (const contents of saved) {
    assertEquals(texts(contents), ["int", "x", ";", '"s"']);
    const { file, offset } = lex(contents)[3];
    assertEquals(file.positionAt(offset).line, 4);
  }
});

Deno.test("strings keep their bytes in any encoding", () => {
  assertEquals(units('"é"'), [0xc3, 0xa9]);
  assertEquals(units(bytesOf('"\xe9\\n" /* \xfc */')), [0xe9, 10]);
  assertEquals(units(bytesOf('"\xd6\xd0\xce\xc4\\n"')), [0xd6, 0xd0, 0xce, 0xc4, 10]);
  assertEquals(units('L"é€"'), [0xe9, 0x20ac]);
});

Deno.test("a GBK character that ends in the byte of a backslash escapes nothing", () => {
  assertEquals(units(bytesOf('"\xd6\xd0\x95\x5c"')), [0xd6, 0xd0, 0x95, 0x5c]);
  assertEquals(texts(bytesOf("// \xd6\xd0\x95\x5c\nint")), ["int"]);
});

Deno.test("literals have C's values", () => {
  assertEquals(units(String.raw`"\0\101\x41\a\e\?\u00e9\1234"`), [0, 65, 65, 7, 27, 63, 0xc3, 0xa9, 0o123, 52]);
  assertEquals(lex(String.raw`'a' '\377' 'ab' L'\377'`).map((token) => characterValue(token, () => {})), [
    97,
    -1,
    0x6162,
    255,
  ]);
  assertEquals(integerLiteral("017uL"), { value: 15n, isDecimal: false, isUnsigned: true, longs: 1 });
  assertEquals(["09", "1.0", "0x", "1uu", "1lul"].map(integerLiteral), Array(5).fill(undefined));
  assertThrows(() => characterValue(lex("''")[0], () => {}), CompileError, "empty");
  assertThrows(() => units('"\\xg"'), CompileError, "lacks hexadecimal digits");
});

Deno.test("an error has the file, line, column, source line and a caret", () => {
  const error = assertThrows(() => lex('x\n\t"é" /* open'), CompileError);
  assertEquals(error.message, "a.c:2:6: error: this comment is never closed; end it with */");
  assertEquals([error.file, error.line, error.column], ["a.c", 2, 6]);
  assertEquals(error.excerpt, '\t"é" /* open\n\t    ^');
});

Deno.test("an excerpt is short, and cannot control the terminal", () => {
  assertEquals(makeWarning("w", lex('"\x1b[2J" x')[1]).excerpt, '"\\x1b[2J" x\n          ^');
  const [line, caret] = makeWarning("w", lex("a ".repeat(5000) + "X" + " b".repeat(5000))[5000]).excerpt.split("\n");
  assertEquals([line.length, line[caret.length - 1]], [206, "X"]);
});
