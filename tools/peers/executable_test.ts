// The executable as users get it. Where Deno cannot download its runtime, building needs micromamba.
import { assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { copySync } from "@std/fs";
import { join } from "@std/path";
import { VERSION } from "../../cmd/frame/version.ts";
import { compileProgram } from "../build/executable.ts";
import { inSandbox, PROJECT_ROOT, type Sandbox } from "../testing/sandbox.ts";

function makeClone(box: Sandbox): void {
  Deno.mkdirSync(box.path("clone"));
  for (const name of ["deno.json", "main.ts", "mod.ts", "lab.ts", "cmd", "lib", "web", "tools", "docs", "examples"]) {
    copySync(join(PROJECT_ROOT, name), box.path(`clone/${name}`));
  }
}

/** Stops at the first failure. `deno task` keeps an inherited INIT_CWD, so that is dropped. */
async function succeed(box: Sandbox, script: string): Promise<string> {
  const { status, stdout, stderr } = await box.sh(`set -e; unset INIT_CWD\n${script}`, {
    env: { DENO: Deno.execPath() },
  });
  assertEquals(status, 0, stderr);
  return stdout;
}

Deno.test(
  "what is installed works without the clone or Deno, and links makes its other names",
  inSandbox(async (box) => {
    makeClone(box);
    await succeed(box, `cd clone/docs; "$DENO" task install --root "../../my root"; cd ../..; rm -r clone`);
    assertEquals(box.list("my root/bin"), ["nachos", "nachos-fsck", "nachos-mkfs"]);
    const output = await succeed(
      box,
      `unset -f nachos; PATH="$PWD/my root/bin"
      nachos-mkfs --system; nachos shell -c "echo hi > f"; nachos cat f
      nachos links other; nachos links other; other/nachos-fsck`,
    );
    assertMatch(output, /^hi\n(other\/nachos-mkfs\nother\/nachos-fsck\n){2}DISK_0: clean/);
  }),
);

Deno.test(
  "dist packs the executable, the page and the manual, with a checksum that holds",
  inSandbox(async (box) => {
    makeClone(box);
    const name = `nachos-${VERSION}-${Deno.build.target}`;
    const output = await succeed(
      box,
      `cd clone; "$DENO" task dist >&2; cd dist; sha256sum -c *.sha256; tar -xzf *.tar.gz
      ${name}/nachos-mkfs --version; head -qn 1 ${name}/docs/commands.md ${name}/nachos.html
      ${name}/nachos lab grade ${name}/examples/grading ${name}/examples/grading/submissions/sample.c | cut -c 1-7`,
    );
    assertEquals(output, `${name}.tar.gz: OK\nnachos ${VERSION}\n# Commands\n<!doctype html>\n100/100\n`);
  }),
);

Deno.test(
  "a built program may use files and the environment, and nothing else",
  inSandbox(async (box) => {
    box.write(
      "granted.ts",
      `const names = ["read", "write", "env", "net", "run", "ffi", "sys"];
      console.log(names.filter((name) => Deno.permissions.querySync({ name }).state === "granted").join());`,
    );
    compileProgram(box.path("granted.ts"), box.path("granted"));
    assertEquals(await succeed(box, "./granted"), "read,write,env\n");
  }),
);

Deno.test(
  "long work shows its progress on a terminal, and only there",
  inSandbox(async (box) => {
    box.write(
      "slow.ts",
      `import { Progress } from "${new URL("../../cmd/host/progress.ts", import.meta.url)}";
      const progress = new Progress("Copying");
      await new Promise((resolve) => setTimeout(resolve, 400));
      progress.update(3, 4);
      progress.finish();`,
    );
    const slow = `'${Deno.execPath()}' run --quiet --allow-env slow.ts`;
    const onTerminal = await succeed(box, `TERM=xterm script --quiet --command "${slow}" /dev/null`);
    assertStringIncludes(onTerminal, "Copying: 3 of 4 (75%)\r\x1b[K");
    assertEquals(await succeed(box, `TERM=xterm ${slow} 2>&1`), "");
  }),
);
