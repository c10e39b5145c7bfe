// The manual's sessions are real, its links lead somewhere, and its examples work as it says.
import { assert, assertEquals } from "@std/assert";
import { existsSync } from "@std/fs";
import { dirname, join } from "@std/path";
import { Disk, run } from "../mod.ts";
import { inSandbox, PROJECT_ROOT } from "./testing/sandbox.ts";
import { assertTranscript } from "./testing/shell_session.ts";

const PAGES = ["README.md", ...Array.from(Deno.readDirSync(join(PROJECT_ROOT, "docs")), ({ name }) => `docs/${name}`)]
  .filter((name) => name.endsWith(".md")).sort();

const read = (page: string) => Deno.readTextFileSync(join(PROJECT_ROOT, page));

/** Ticks, addresses and the figures of --stats move with every change to the compiler or the kernel. */
function withoutFigures(text: string): string {
  return text.replace(/^\[ *\d+\]/gm, "[N]").replace(/(pc |\+)0x[\da-f]+|\b0x[\da-f]{4,5}\b/g, "$1N")
    .replace(/(<nachos>\/)\S+|(tick |^ +#|\.\.\. )\d{3,}/gm, "$1$2N")
    .replace(/^(Ticks|Disk I\/O|Paging|Swap I\/O| +\d+ +\d+ ).*/gm, (line) => line.replace(/ +\d+/g, " N"));
}

/** The prose between two blocks of one session with the debugger, with their fences. */
const INTERLUDE = /^```\n(?:(?!```).*\n)*```console\n(?=\(nachos\) )/gm;

// A console block is a session: at the host's "$ " or the guest's ">> ". One marked with a file's name is a file
// that they use. One that starts at the debugger's prompt goes on with the last `nachos debug`.
for (const page of PAGES.filter((page) => read(page).includes("```console\n"))) {
  Deno.test(
    `the sessions in ${page} are real`,
    inSandbox(async (box) => {
      for (const [, kind, name, text] of read(page).replace(INTERLUDE, "").matchAll(/^```(\w*) ?(.*)\n([^]*?)^```/gm)) {
        if (name.includes(".")) box.write(name.replace(/^ignore /, ""), text);
        if (kind !== "console") continue;
        if (text.startsWith(">> ")) {
          assertTranscript(Disk.format({ system: true }), text);
          continue;
        }
        for (const step of text.split(/^\$ /m).slice(1)) {
          const [command, shown] = step.split(/\n(.*)/s);
          const stdin = shown.match(/(?<=^\(nachos\) ).*\n/gm)?.join("");
          const { stdout } = await box.sh(`{ ${command}\n} 2>&1`, { stdin });
          assertEquals(withoutFigures(stdout), withoutFigures(shown), command);
        }
      }
    }),
  );
}

Deno.test("every link leads to a file and a heading, and the README lists every page", () => {
  const anchorsOf = (page: string) =>
    Array.from(
      read(page).matchAll(/^#+ (.*)/gm),
      ([, title]) => title.toLowerCase().replace(/[^\w -]/g, "").replaceAll(" ", "-"),
    );
  for (const page of PAGES) {
    assert(page === "README.md" || read("README.md").includes(`](${page})`), `the README lacks ${page}`);
    for (const [link, path, anchor] of read(page).matchAll(/\]\((?!https:)([^)#\s]*)#?([^)\s]*)\)/g)) {
      const target = path === "" ? page : join(dirname(page), path);
      assert(existsSync(join(PROJECT_ROOT, target)), `${page}: ${link}`);
      assert(anchor === "" || anchorsOf(target).includes(anchor), `${page}: ${link}`);
    }
  }
});

Deno.test(
  "the example that prepares an image makes one that works",
  inSandbox(async (box) => {
    const args = [
      "run",
      "--no-config",
      "--allow-write",
      join(PROJECT_ROOT, "examples/prepare_image.ts"),
      box.path("lab.img"),
    ];
    assert((await new Deno.Command(Deno.execPath(), { args }).output()).success);
    assertEquals(run(Disk.fromBytes(box.read("lab.img")), ["sh", "-c", "cd /lab && sum < numbers"]).stdout, "5050\n");
  }),
);
