import { join } from "@std/path";
import { defineCommand } from "../../cmd/frame/command.ts";
import { print } from "../../cmd/host/output.ts";
import { PROJECT_ROOT } from "./executable.ts";
import { buildPage } from "./page.ts";

const command = defineCommand({
  usage: "",
  description: "Makes dist/nachos.html: the whole machine in one web page.",
  examples: ["deno task web"],
  options: {},
  operands: [0, 0],
  run() {
    const path = join(PROJECT_ROOT, "dist", "nachos.html");
    buildPage(path);
    print(path);
  },
});

Deno.exit(await command("deno task web", Deno.args));
