// What a transcript cannot show: input that is huge, binary or random.
import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import fc from "fast-check";
import { compile, Disk, run } from "../../mod.ts";
import { typeIntoShell } from "../../tools/testing/shell_session.ts";

const systemDisk = (size?: string) => Disk.format({ system: true, size });

/** The screen without its prompts. */
function outputOf(input: string, disk = systemDisk()) {
  return typeIntoShell(disk, input).screen.replaceAll(">> ", "");
}

Deno.test("a line of 4,096 bytes runs; a longer one gives a message, and none of it runs", () => {
  const word = "x".repeat(4096 - "echo ".length);
  assertEquals(outputOf(`echo ${word}\r\n`), `${word}\n`);
  for (const tail of ["y", " ; echo tail".repeat(5000)]) {
    assertEquals(
      outputOf(`echo ${word}${tail}\necho $?\n`),
      "sh: syntax error: line too long (the limit is 4096 bytes)\n2\n",
    );
  }
});

Deno.test("a command has up to 1,024 words, written out or from a pattern", () => {
  assertEquals(outputOf(`echo${" x".repeat(1023)} | wc -w`), "1023\n");
  assertEquals(
    outputOf(`echo ran ; echo${" x".repeat(1024)}\necho $?`),
    "sh: syntax error: too many words (the limit is 1024)\n2\n",
  );
  const disk = systemDisk("1M");
  disk.mkdir("/d");
  for (let i = 0; i < 700; i++) disk.writeTextFile(`/d/file${i}`, "");
  assertEquals(
    outputOf("echo d/* d/* || echo $?\necho d/* | wc -w\nrm d/* && ls d", disk),
    "sh: echo: too many words (the limit is 1024)\n126\n700\n",
  );
});

Deno.test("a word has up to 512 wildcards, and the shell's stack holds a pattern that deep", () => {
  const disk = systemDisk("1M");
  disk.mkdir(`/a${"/d".repeat(513)}`, { recursive: true });
  assertEquals(
    outputOf(`> a${"/*".repeat(512)}/f\necho a${"/*".repeat(513)}\necho '${"*".repeat(600)}' | wc -c`, disk)
      .replace("/*".repeat(512), "..."),
    "sh: a.../f: no such file\nsh: syntax error: too many * and ? in a word (the limit is 512)\n601\n",
  );
});

Deno.test("halt stops the machine, and the lines after it do not run", () => {
  const { outcome, stdout } = run(systemDisk(), ["sh"], { stdin: "echo before\nhalt\necho after\n" });
  assertEquals([outcome, stdout], ["halt", ">> before\n>> "]);
});

Deno.test("a cp that is stopped at any moment leaves the old file or the whole copy", () => {
  const original = systemDisk(), copy = "new ".repeat(2500);
  original.writeTextFile("/from", copy);
  original.writeTextFile("/to", "old");
  const { totalTicks } = run(original.clone(), ["cp", "from", "to"]).stats;
  const seen = new Set<string>();
  for (let step = 1; step <= 40; step++) {
    const disk = original.clone();
    run(disk, ["cp", "from", "to"], { maxTicks: Math.ceil(totalTicks * step / 40) });
    seen.add(disk.readTextFile("/to"));
  }
  assertEquals([...seen], ["old", copy]);
});

Deno.test("the shell lives on when it runs out of descriptors or processes", () => {
  const disk = systemDisk();
  assertEquals(outputOf(`echo${" >f".repeat(200)}\necho $?`, disk).split("\n").slice(1), ["1", ""]);
  disk.writeTextFile("/again", "sh again");
  assertEquals(outputOf("sh again\necho $?", disk).replace(/processes.*/, ""), "sh: sh: too many \n126\n");
});

Deno.test("a pipeline may be longer than the shell has descriptors", () => {
  assertEquals(outputOf(`echo through${"|cat".repeat(150)}`), "through\n");
});

Deno.test("even short programs in a ; list interleave, though the disk is slow to load them", () => {
  const disk = systemDisk();
  for (const letter of "ab") {
    const source = `#include <stdio.h>\nint main(void) { for (int i = 0; i < 20; i++) printf("%c", '${letter}'); }`;
    disk.writeFile(`/${letter}`, compile(source));
  }
  for (const seed of [undefined, 1, 2]) assertStringIncludes(run(disk, ["sh", "-c", "a ; b"], { seed }).stdout, "abab");
});

Deno.test("a utility says on descriptor 2 why each operand failed, and its status is not 0", () => {
  const disk = systemDisk();
  const lines = [
    "cat",
    "chmod 6",
    "grep text",
    "head",
    "ls",
    "mkdir",
    "rm",
    "rmdir",
    "unlink",
    "wc",
    "cp",
    "link",
    "mv",
  ];
  for (const words of lines.map((line) => line.split(" "))) {
    const [name] = words, target = ["cp", "link", "mv"].includes(name) ? ["/bin"] : [];
    const { stderr, status } = run(disk, [...words, "no/a", "no/b", ...target]);
    assertEquals(stderr, `${name}: no/a: no such file\n${name}: no/b: no such file\n`);
    assertEquals(status, name === "grep" ? 2 : 1);
  }
});

Deno.test("ls escapes control characters on the console only", () => {
  const disk = systemDisk();
  disk.writeTextFile("/a\n\x1b", "");
  assertEquals(outputOf("ls a*\nls a* | cat", disk), "a\\x0a\\x1b\na\n\x1b\n");
});

Deno.test("no utility and no complaint lets a name move the cursor or reorder the line", () => {
  const name = "n\x1b\x7f\u0080\u009b\u2028\u202e\u2066\u2069 \u00a0é\u2027\u202f\u2065\u206a’";
  const shown = "n\\x1b\\x7f\\xc2\\x80\\xc2\\x9b\\xe2\\x80\\xa8\\xe2\\x80\\xae\\xe2\\x81\\xa6\\xe2\\x81\\xa9" +
    name.slice(name.indexOf(" "));
  const disk = systemDisk();
  disk.mkdir(`/d${name}`);
  disk.writeTextFile(`/${name}`, "text\n");
  const failing = ["cat", "chmod 7", "cp bin/cat", "grep x", "head", "link bin/cat", "ls", "mkdir", "mv bin/cat", "rm"];
  const lines = [
    ...["ls n*", "ls d* bin", "wc n*", "grep t n* n*", "head n* n*", "cd d* && pwd", "./n*"],
    ...[...failing, "rmdir", "unlink", "wc", "sh", "cd", "echo >", ""].map((start) => `${start} 'no/${name}'`),
  ];
  for (const line of lines) {
    const { stdout, stderr } = run(disk, ["sh", "-c", line]);
    assertStringIncludes(stdout + stderr, shown, line);
    assert(!(stdout + stderr).includes("\x1b"), line);
  }
  assertEquals(run(disk, ["sh", "-c", "wc -l n* | cat"]).stdout, `1 ${name}\n`);
});

Deno.test("line ends, a byte-order mark, tabs and indentation make no difference", () => {
  const plain = "mkdir d\ncd d\necho 'a b' > f # note\n\ncat f\npwd\n";
  const variants = [
    plain,
    plain.replaceAll("\n", "\r\n"),
    "\ufeff" + plain,
    plain.replace(/^/gm, " \t ").replace("cd d", "cd\td\t"),
    plain.trimEnd(),
    "\ufeff" + plain.replaceAll("\n", "\r\n").slice(0, -1),
  ];
  for (const text of variants) {
    assertEquals(outputOf(text), "a b\n/d\n");
    assertEquals(run(systemDisk(), ["sh", "-c", text]).stdout, "a b\n/d\n");
    const disk = systemDisk();
    disk.writeTextFile("/script", text);
    assertEquals(run(disk, ["sh", "script"]).stdout, "a b\n/d\n");
  }
});

Deno.test("a script in UTF-16, or with CR alone, is refused and not misread", () => {
  for (const text of ["# note\recho hi\r", [..."echo hi\n"].join("\0")]) {
    const disk = systemDisk();
    disk.writeTextFile("/script", text);
    const { stdout, stderr, status } = run(disk, ["sh", "script"]);
    assertEquals([stdout, status], ["", 2]);
    assertStringIncludes(stderr, "script: line 1: syntax error: not UTF-8 text");
  }
});

Deno.test("the shell ends with the last status, and a status of 130 drops the rest of a line or script", () => {
  assertEquals(typeIntoShell(systemDisk(), "missing\n\n").status, 127);
  assertEquals(outputOf("sh -c 'exit 130' || echo dropped\necho $?"), "130\n");
  const { stdout, status } = run(systemDisk(), ["sh", "-c", "sh -c 'exit 130' | cat\necho dropped"]);
  assertEquals([stdout, status], ["", 130]);
});

Deno.test("a shell that is not /bin/sh can still run a chain in a list", () => {
  const disk = systemDisk();
  disk.remove("/bin/sh");
  assertEquals(run(disk, ["myShell", "-c", "echo a > f && cat f ; cd ."]).stdout, "a\n");
});

Deno.test("grep, head and wc take long lines and any bytes", () => {
  const disk = systemDisk();
  const line = "\0".repeat(4094) + "needle" + "é".repeat(5000);
  disk.writeTextFile("/f", `first\n${line}\nlast`);
  assertEquals(outputOf("grep needle f\nhead -n 2 f | wc", disk), `${line}\n2 2 14107\n`);
});

Deno.test("cp -r, rm -r and patterns go down a deep tree", () => {
  const path = "/d".repeat(200);
  const lines = [
    `mkdir -p a${path} && echo deep > a${path}/f`,
    "cp -r a b",
    `cat b${"/*".repeat(201)}`,
    "rm -r a b",
    "ls",
  ];
  assertEquals(outputOf(lines.join("\n"), systemDisk("1M")), "deep\nbin\n");
});

Deno.test("no line crashes the shell, or makes it leak", () => {
  const pieces = `echo cat f ls cd mkdir rm -r cp mv d / . * ? $? ' " \\ # ; | || && & < > >> 2> 2>&1 é sh -c help`;
  const piece = fc.constantFrom(...pieces.split(" "), "\t", "\r", "\0");
  const line = fc.array(fc.tuple(piece, fc.constantFrom("", " ", " ", " ")), { maxLength: 7 });
  const lines = fc.sample(line, { seed: 4, numRuns: 600 }).map((words) => words.flat().join(""));
  for (let start = 0; start < lines.length; start += 20) {
    const { screen } = typeIntoShell(systemDisk(), lines.slice(start, start + 20).join("\n"), { seed: start });
    assert(!screen.includes("nachos:"), screen);
  }
});
