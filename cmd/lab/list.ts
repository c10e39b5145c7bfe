import { BUILT_IN_LABS } from "../../lib/lab/catalog.ts";
import { type Command, defineCommand } from "../frame/command.ts";
import { printJson, printLines } from "../host/output.ts";
import { openLab } from "./folders.ts";

export const command: Command = defineCommand({
  usage: "",
  description: "Lists the built-in labs.",
  examples: ["nachos lab list"],
  options: { json: { help: "print JSON, with each lab's steps" } },
  operands: [0, 0],
  async run({ json }) {
    const labs = await Promise.all(Object.keys(BUILT_IN_LABS).map(openLab));
    if (!json) return printLines(labs.map(({ name, title }) => `${name.padEnd(11)}${title}`));
    printJson(labs.map(({ name, title, steps }) => ({
      name,
      title,
      steps: steps.map(({ name, title, points, needs }) => ({ name, title, points, needs })),
    })));
  },
});
