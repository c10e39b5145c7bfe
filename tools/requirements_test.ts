// Whatever docs/requirements.md cites exists. A citation is a [link], and after it any number of "quoted names".
import { assert, assertEquals } from "@std/assert";
import { existsSync } from "@std/fs";
import { join } from "@std/path";
import { PROJECT_ROOT } from "./testing/sandbox.ts";

const FOLDER = join(PROJECT_ROOT, "docs");
const PAGE = Deno.readTextFileSync(join(FOLDER, "requirements.md"));
const TARGETS = new Map(Array.from(PAGE.matchAll(/^\[(.+)\]: (.+)$/gm), ([, label, path]) => [label, path]));

/** A test's name, a self-test's heading, or a line that a transcript types. */
const NAME = /(?:Deno\.test|behaviour)\(\s*["`](.*)["`]|^>> (.*)/gm;

/** The label of a self-test or a transcript says how to run it, so it has to agree with the link. */
function pathFor(label: string): string | undefined {
  const [kind, name] = label.split(": ");
  if (kind === "selftest") return `../lib/userland/selftest/${name}.c`;
  return kind === "transcript" ? `../testdata/transcripts/${name}.txt` : TARGETS.get(label);
}

function faultsIn(text: string): string[] {
  return [...text.matchAll(/\[([^\]]+)\]((?:,? "[^"]+")*)/g)].flatMap(([, label, quotes]) => {
    const path = pathFor(label);
    if (path === undefined || path !== TARGETS.get(label) || !existsSync(join(FOLDER, path))) {
      return [`[${label}] leads nowhere`];
    }
    const source = Deno.readTextFileSync(join(FOLDER, path));
    const names = Array.from(source.matchAll(NAME), ([, name, line]) => name ?? line);
    return Array.from(quotes.matchAll(/"([^"]+)"/g), ([, quote]) => quote)
      .filter((quote) => !names.some((name) => name.includes(quote)))
      .map((quote) => `[${label}] has no "${quote}"`);
  });
}

Deno.test("every requirement names its source and a test, and both exist", () => {
  const rows = Array.from(PAGE.matchAll(/^\|.*\| (\[.*) \| (.*) \|$/gm), ([, source, test]) => ({ source, test }));
  assertEquals(rows.length, PAGE.match(/^\| (?!behaviour |-)/gm)!.length);
  for (const { test } of rows) assert(/^\[(selftest: |transcript: |\w+_test\.ts)/.test(test), test);
  assertEquals(rows.flatMap(({ source, test }) => faultsIn(`${source} ${test}`)), []);
});

Deno.test("a citation that leads nowhere is noticed", () => {
  assertEquals(
    faultsIn(`[selftest: absent] [selftest: pipes] "Once the writers", "absent" [kernel_test.ts] "absent"`),
    [
      "[selftest: absent] leads nowhere",
      `[selftest: pipes] has no "absent"`,
      `[kernel_test.ts] has no "absent"`,
    ],
  );
});
