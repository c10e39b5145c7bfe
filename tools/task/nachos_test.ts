import { assertEquals, assertMatch } from "@std/assert";
import { join } from "@std/path";
import { denoIsTooOld } from "../../cmd/frame/version.ts";
import { inSandbox, PROJECT_ROOT } from "../testing/sandbox.ts";

Deno.test("a Deno before 2.8 is refused, in a line that says what to do", () => {
  const refused = ["1.46.3", "2.7.14", "2.8.0", "2.10.1+abc", "3.0.0"].filter(denoIsTooOld);
  assertEquals(refused, ["1.46.3", "2.7.14"]);
  assertMatch(denoIsTooOld("2.7.14")!, /^Deno 2\.8 or later is needed, and this is 2\.7\.14; run deno upgrade$/);
});

Deno.test("nothing that an older Deno cannot load comes before that line", () => {
  const importsOf = (path: string) =>
    Deno.readTextFileSync(join(PROJECT_ROOT, path)).match(/(?<=^import [^;]*")\.[^"]+/gm);
  assertEquals([importsOf("main.ts"), importsOf("cmd/frame/version.ts")], [["./cmd/frame/version.ts"], [
    "../../deno.json",
  ]]);
});

Deno.test(
  "the task runs in the caller's folder, downloads no npm package, and prints one short line first",
  inSandbox(async (box) => {
    const { status, stderr } = await box.sh(`"$DENO" task --config "$CONFIG" nachos mkfs`, {
      env: {
        DENO: Deno.execPath(),
        CONFIG: join(PROJECT_ROOT, "deno.json"),
        DENO_DIR: box.path("cache"),
        INIT_CWD: box.folder,
        NACHOS_OFFLINE: "1",
        NO_COLOR: "1",
      },
    });
    assertEquals([status, box.list()], [0, ["DISK_0", "cache"]]);
    assertEquals(box.list("cache").includes("npm") ? box.list("cache/npm") : [], []);
    assertMatch(stderr, /^Task nachos .{1,80}\n$/);
  }),
);
