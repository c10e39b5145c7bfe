import { assertEquals } from "@std/assert";
import { compile, Disk, run } from "../../mod.ts";
import { escapeText } from "../support/text.ts";

Deno.test("a control character in a stub's recorded label stays text", () => {
  const start = ".globl __start, Shout\n__start: jal main\nli $v0, 0\nsyscall\nShout: li $v0, 11\nsyscall\njr $ra\n";
  const program = compile({ "start.S": start, "main.c": "void Shout(void); int main(void) { Shout(); }" });
  const text = String.fromCharCode(...program);
  for (const { index } of text.matchAll(/Shout/g)) program[index + 1] = 0x1b;
  const disk = Disk.format(), calls: string[] = [];
  disk.writeFile("/p", program);
  const { stderr } = run(disk, ["/p"], { onEvent: (event) => void (event.type === "call" && calls.push(event.text)) });
  assertEquals(calls[0], escapeText("S\x1bout") + "()");
  assertEquals(stderr.includes("\x1b"), false);
});
