import { join } from "@std/path";
import { defineCommand } from "../../cmd/frame/command.ts";
import { print } from "../../cmd/host/output.ts";
import { buildNachos, PROJECT_ROOT } from "./executable.ts";

const command = defineCommand({
  usage: "",
  description: "Makes dist/nachos, and the same file as dist/nachos-mkfs and dist/nachos-fsck.",
  examples: ["deno task build"],
  options: {},
  operands: [0, 0],
  run() {
    for (const path of buildNachos(join(PROJECT_ROOT, "dist"))) print(path);
  },
});

Deno.exit(await command("deno task build", Deno.args));
