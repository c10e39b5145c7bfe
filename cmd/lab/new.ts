import { dirname, join, resolve } from "@std/path";
import { BUILT_IN_LABS } from "../../lib/lab/catalog.ts";
import { newWork } from "../../lib/lab/new_work.ts";
import { HANDOUT } from "../../lib/lab/read_lab.ts";
import { type Command, defineCommand } from "../frame/command.ts";
import { HostError, onHost, unlessMissing } from "../host/errors.ts";
import { writeHostFile } from "../host/files.ts";
import { print } from "../host/output.ts";
import { showPath } from "../host/windows.ts";
import { forShell } from "../running/sweep_text.ts";
import { openLab } from "./folders.ts";

export const command: Command = defineCommand({
  usage: "LAB [DIR]",
  description: `Makes a folder to work in, with the handout, the starter code and types for the editor. LAB is a name
    from nachos lab list, or the path of a lab's folder. DIR is the lab's name by default, and must be new or empty.`,
  examples: ["nachos lab new filesys my-fs"],
  options: {},
  operands: [1, 2],
  async run(_flags, [word, given]) {
    const lab = await openLab(word), folder = given ?? lab.name;
    const entries = onHost(folder, "open", () => unlessMissing(() => [...Deno.readDirSync(folder)])) ?? [];
    if (entries.some(({ name }) => !name.startsWith("."))) {
      throw new HostError(folder, "is not empty; name a new folder");
    }
    const files = newWork(lab, Object.hasOwn(BUILT_IN_LABS, word) ? word : resolve(word));
    for (const [name, contents] of Object.entries(files)) {
      const path = join(folder, name);
      onHost(dirname(path), "make", () => Deno.mkdirSync(dirname(path), { recursive: true }));
      writeHostFile(path, contents);
    }
    if (Object.hasOwn(files, HANDOUT)) print(`Read ${showPath(join(folder, HANDOUT))}.`);
    print(`To see your marks: nachos lab check ${forShell(folder)}`);
  },
});
