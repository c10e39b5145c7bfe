import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { assertRefused, diskWithFiles } from "../../tools/testing/images.ts";
import { inSandbox, PROJECT_ROOT } from "../../tools/testing/sandbox.ts";
import { COMMAND_GROUPS } from "../commands.ts";
import { VERSION } from "./version.ts";

const NAMES = Object.values(COMMAND_GROUPS).flatMap(Object.keys);
const DISPATCH = new URL("dispatch.ts", import.meta.url).href;

Deno.test(
  "every command has a --help with an example, and the manual has its every option",
  inSandbox(async (box) => {
    const overview = await box.ok("--help");
    assert(overview.split("\n").length <= 50, "the overview fits two screens");
    assertEquals(new Set(overview.match(/^ {2}(?!nachos)\w+ +/gm)!.map(({ length }) => length)).size, 1);
    const { stdout } = await box.script(`
      import { dispatch } from "${DISPATCH}";
      for (const name of ${JSON.stringify(NAMES)}) await dispatch("/bin/nachos", [name, "--help"]);
    `);
    const manual = Deno.readTextFileSync(`${PROJECT_ROOT}/docs/commands.md`);
    const pages = stdout.split(/^(?=Usage: )/m);
    assertEquals(pages.map((page) => page.split(/\s/)[2]), NAMES);
    for (const [index, name] of NAMES.entries()) {
      assertMatch(overview, new RegExp(`^  ${name} `, "m"));
      assertMatch(pages[index], new RegExp(`Examples?:\\n.*nachos ${name}\\b`), name);
      assertStringIncludes(manual, `nachos ${name}`);
      for (const [, option] of pages[index].matchAll(/^ {2}(?:-\w, )?(--?[\w-]+)/gm)) {
        assert(new RegExp(`[\`[ ]${option}\\b`).test(manual), `docs/commands.md lacks ${option} of ${name}`);
      }
    }
  }),
);

Deno.test(
  "a mistyped command line gets one line, a suggestion and status 2",
  inSandbox(async (box) => {
    await assertRefused(box, ["mkfz"], 'unknown command "mkfz"; did you mean mkfs?', 2);
    await assertRefused(box, ["cp", "a", "b"], "did you mean put or get?", 2);
    await assertRefused(box, ["constructor"], 'unknown command "constructor" (see nachos --help)', 2);
    await assertRefused(box, ["--verison"], "did you mean --version?", 2);
    await assertRefused(box, ["format", "--szie", "1M"], "did you mean --size? (see nachos format --help)", 2);
    await assertRefused(box, ["put", "a"], "an operand is missing: expected HOST... DEST", 2);
    await assertRefused(box, ["mkfs", "a", "b"], 'unexpected operand "b"', 2);
    assertEquals(await box.ok("--version"), `nachos ${VERSION}\n`);
  }),
);

Deno.test(
  "the executable's name can be the command",
  inSandbox(async (box) => {
    const { stdout, stderr } = await box.script(`
      import { dispatch } from "${DISPATCH}";
      console.log(await dispatch("/opt/nachos-1.0/nachos-mkfs", ["ls"]));
      console.log(await dispatch("C:\\\\bin\\\\NACHOS-FSCK.EXE", ["--bad"]));
      console.log(await dispatch("/opt/nachos-linux", ["ls", "--disk", "ls"]));
    `);
    assertEquals([stdout, box.list()], ["0\n16\n0\n", ["ls"]]);
    assertStringIncludes(stderr, "nachos-fsck: unknown option --bad");
  }),
);

Deno.test(
  "the image is --disk, else NACHOS_DISK, else DISK_0",
  inSandbox(async (box) => {
    for (const name of ["DISK_0", "from env", "naméd"]) box.write(name, diskWithFiles({ [name]: "" }).bytes());
    const env = { NACHOS_DISK: "from env" };
    assertEquals(await box.ok("ls"), "DISK_0\n");
    assertEquals((await box.run(["ls"], { env })).stdout, "from env\n");
    assertEquals((await box.run(["--disk", "naméd", "ls"], { env })).stdout, "naméd\n");
  }),
);

Deno.test(
  "a closed pipe ends quietly, and output that is lost otherwise is a failure",
  inSandbox(async (box) => {
    box.write("DISK_0", diskWithFiles({ big: "line\n".repeat(100_000) }, { size: "1M" }).bytes());
    const piped = await box.sh("{ nachos cat big; echo $? >&2; } | head -1");
    assertEquals([piped.stdout, piped.stderr], ["line\n", "0\n"]);
    const unwritable = await box.sh("trap '' XFSZ; ulimit -f 500; nachos cat big big big > out");
    assertEquals(unwritable.status, 1);
    assertMatch(unwritable.stderr, /^nachos cat: standard output: cannot write: .*\n$/);
  }),
);

Deno.test(
  "the standard streams can be named as files",
  inSandbox(async (box) => {
    box.write("DISK_0", diskWithFiles({}).bytes());
    await box.run(["put", "/dev/stdin", "f"], { stdin: "text" });
    assertEquals(await box.ok("get", "f", "/dev/stdout"), "text");
    const { stdout } = await box.run(["run", "--report", "/dev/stdout", "absent"]);
    assertEquals(JSON.parse(stdout).status, 127);
  }),
);

Deno.test(
  "a bug is one line too, unless NACHOS_DEBUG asks for more",
  inSandbox(async (box) => {
    const { stderr } = await box.script(`
      import { reportFailure } from "${new URL("failure.ts", import.meta.url)}";
      const crash = () => reportFailure("nachos x", { failure: 9, usage: 2 }, () => JSON.parse("").field);
      console.error(await crash());
      Deno.env.set("NACHOS_DEBUG", "1");
      await crash();
    `);
    assertMatch(stderr, /^nachos x: internal error: SyntaxError: .*NACHOS_DEBUG=1.*\n9\nnachos x: .*\n +at /);
  }),
);
