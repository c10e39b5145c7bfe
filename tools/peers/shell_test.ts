// The guest's shell against the host's sh, on the syntax that they share: quotes, patterns, $?, && and ||.
import { assertEquals } from "@std/assert";
import fc from "fast-check";
import { Disk, run } from "../../mod.ts";
import { inSandbox } from "../testing/sandbox.ts";

const FILES = ["a", "ab", "aba", "b a", "*", "?b", "d/a", "d/b.c", "e/ab"];
const PIECES = String.raw`a b d/ e/ * * ? ? .c $? \* \? \\ \' \" \a '*' "?" 'a b' "$?" '$?' "\$?" "\a" "\\" '\' '' a#`;

const word = fc.array(fc.constantFrom(...PIECES.split(/ (?!b')/)), { minLength: 1, maxLength: 4 })
  .map((pieces) => pieces.join(""));
const command = fc.oneof(
  fc.array(word, { minLength: 1, maxLength: 3 }).map((words) => `echo ${words.join(" ")}`),
  fc.nat(2).map((status) => `sh -c 'exit ${status}'`),
);
const line = fc.tuple(command, fc.array(fc.tuple(fc.constantFrom(" && ", "||"), command), { maxLength: 3 }))
  .map((parts) => parts.flat(2).join(""));

Deno.test(
  "random lines print what the host's sh prints",
  inSandbox(async (box) => {
    const disk = Disk.format({ system: true, size: "1M" });
    for (const folder of ["/w/d", "/w/e"]) disk.mkdir(folder, { recursive: true });
    for (const name of FILES) {
      disk.writeTextFile(`/w/${name}`, "");
      box.write(`w/${name}`, "");
    }
    const script = ["cd w", ...fc.sample(line, { seed: 1, numRuns: 1000 }), ""].join("\n");
    disk.writeTextFile("/script", script);
    // The host's own echo would read backslashes.
    box.write("script", `echo() { printf '%s\\n' "$*"; }\n${script}`);
    const theirs = await box.sh("LC_ALL=C sh script");
    const ours = run(disk, ["sh", "script"]);
    assertEquals([theirs.stderr, ours.stderr], ["", ""]);
    assertEquals(ours.stdout.split("\n"), theirs.stdout.split("\n"));
  }),
);
