import { assertEquals, assertMatch, assertThrows } from "@std/assert";
import { Buffer } from "node:buffer";
import { PassThrough } from "node:stream";
import { decodeText, encodeText } from "../../lib/support/text.ts";
import { nodeInput } from "./input.ts";
import { renameOver } from "./replace.ts";
import {
  exactFileId,
  isWindowsNull,
  mayBeSameFile,
  outputFilter,
  permissionFlags,
  quotePath,
  readsThroughNode,
  showPath,
  whyAllAccess,
} from "./windows.ts";

const onBoth = <T>(decide: (os: string) => T) => ["windows", "linux"].map(decide);
const [terminal, pipe] = [() => true, () => false];

Deno.test("a Windows console is given only whole UTF-8, and anything else the exact bytes", () => {
  const pieces = [[0x61, 0xff, 0xc3], [0xa9]].map((bytes) => new Uint8Array(bytes));
  const through = (isTerminal: () => boolean, os: string) => pieces.map(outputFilter(isTerminal, os));
  assertEquals(through(terminal, "windows"), [encodeText("a\ufffd"), encodeText("é")]);
  assertEquals([through(pipe, "windows"), through(terminal, "linux")], [pieces, pieces]);
});

Deno.test("only a Windows console is read through node:tty, and only while somebody asks", async () => {
  assertEquals(onBoth((os) => [readsThroughNode(terminal, os), readsThroughNode(pipe, os)]), [
    [true, false],
    [false, false],
  ]);
  const modes: boolean[] = [];
  const stream = Object.assign(new PassThrough(), { setRawMode: (raw: boolean) => modes.push(raw) });
  const input = nodeInput(stream);
  input.setRaw(true);
  for (const keys of ["é", "文"]) {
    stream.write(Buffer.from(keys));
    assertEquals([decodeText((await input.read())!), stream.isPaused()], [keys, true]);
  }
  stream.end();
  assertEquals([await input.read(), await input.read(), modes], [null, null, [true]]);
});

Deno.test("a path in a message keeps Windows's separators, and its controls are escaped on any host", () => {
  assertEquals(onBoth((os) => showPath("C:\\a\x1b\\b", os)), ["C:\\a\\x1b\\b", "C:\\\\a\\x1b\\\\b"]);
  assertEquals(onBoth((os) => quotePath("a\\b", os)), ['"a\\b"', '"a\\\\b"']);
});

Deno.test("NUL is the null device on Windows alone", () => {
  const names = ["NUL", "nul:", "\\\\.\\nul", "null", "NUL.c"];
  assertEquals(onBoth((os) => names.filter((name) => isWindowsNull(name, os))), [names.slice(0, 3), []]);
});

Deno.test("Windows gets every permission, for its network drives, and a message that says so", () => {
  assertEquals(onBoth((os) => permissionFlags(os).join(" ")), [
    "--allow-all",
    "--allow-read --allow-write --allow-env",
  ]);
  assertMatch(onBoth(whyAllAccess).join("\n"), /^[^/]*network drives[^/]*--allow-all[^/]*\n.*\/proc/);
});

Deno.test("an image is closed before the rename only where Windows refuses it otherwise", () => {
  const attempt = (os: string, refusesOpenFiles: boolean) => {
    const steps: string[] = [];
    const rename = () => {
      if (refusesOpenFiles && !steps.includes("close")) throw new Deno.errors.PermissionDenied();
      steps.push("rename");
    };
    renameOver(rename, () => steps.push("close"), os);
    return steps;
  };
  assertEquals([attempt("windows", true), attempt("windows", false)], [["close", "rename"], ["rename"]]);
  assertThrows(() => attempt("linux", true), Deno.errors.PermissionDenied);
});

Deno.test("a file id that was rounded proves nothing", () => {
  const file = (ino: number, size: number) => ({ dev: 1, ino, size, mtime: new Date(0) });
  assertEquals([7, 2 ** 53, 0].map((ino) => exactFileId(file(ino, 1))), ["1 7", undefined, undefined]);
  assertEquals([7, 2 ** 60].map((ino) => mayBeSameFile(file(ino, 1), file(ino + 1, 2))), [false, false]);
  assertEquals([7, 2 ** 60].map((ino) => mayBeSameFile(file(ino, 1), file(ino, 1))), [true, true]);
});
