import { assertEquals, assertStringIncludes } from "@std/assert";
import { decodeText } from "./lib/support/text.ts";
import * as nachos from "./mod.ts";
import { inSandbox } from "./tools/testing/sandbox.ts";

Deno.test("the library exports exactly this, and every release must go on doing so", () => {
  const errors = [
    "CompileError",
    "DebuggerError",
    "ExecutableError",
    "ImageError",
    "NachosError",
    "OptionError",
    "SystemError",
  ];
  assertEquals(
    Object.keys(nachos).sort(),
    [
      "Debugger",
      "Disk",
      "compile",
      "explore",
      "run",
      "sweep",
      "toNoff",
      "standardParts",
      "systemPrograms",
      "PartError",
      ...errors,
    ]
      .sort(),
  );
});

Deno.test(
  "another project can import it by URL, with no import map and no permission, under the leak checks",
  inSandbox(async (box) => {
    const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, async (request) => {
      const path = new URL(request.url).pathname;
      const type = path.endsWith(".ts") ? "application/typescript" : "text/plain";
      return new Response(await Deno.readFile(new URL(`.${path}`, import.meta.url)), {
        headers: { "content-type": type },
      });
    });
    try {
      const host = `127.0.0.1:${server.addr.port}`;
      box.write(
        "their_test.ts",
        `import { compile, Disk, run } from "http://${host}/mod.ts";
      Deno.test({ name: "theirs", sanitizeOps: true, sanitizeResources: true }, () => {
        const disk = Disk.format({ system: true });
        disk.writeFile("/seven", compile("int main(void) { return 7; }"));
        console.log(run(disk, ["sh", "-c", "seven || echo it works"]).stdout);
      });`,
      );
      const { success, stdout, stderr } = await new Deno.Command(Deno.execPath(), {
        // The one flag lets Deno fetch modules from this test's server. The code that it loads gets no permission.
        args: ["test", `--allow-import=${host}`, "their_test.ts"],
        cwd: box.folder,
        env: { DENO_DIR: box.path("cache"), NO_PROXY: "127.0.0.1" },
      }).output();
      assertEquals(success, true, decodeText(stdout) + decodeText(stderr));
      assertStringIncludes(decodeText(stdout), "it works\n");
    } finally {
      await server.shutdown();
    }
  }),
);
