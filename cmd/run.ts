import { encodeText } from "../lib/support/text.ts";
import { type Command, defineCommand } from "./frame/command.ts";
import { DISK_OPTION, imagePath } from "./host/image_file.ts";
import { withLab } from "./running/lab_flag.ts";
import { RUN_OPTIONS, RUN_STATUSES } from "./running/options.ts";
import { exitStatusOf, runSession } from "./running/session.ts";

export const command: Command = defineCommand({
  usage: "PROGRAM [ARG...]",
  description: "Boots the machine, and runs a program from the image. Options go before the program's name. " +
    "The exit status is the program's, or: 122 nachos failed, 123 power cut, 124 tick limit, 125 deadlock, " +
    "126 not executable, 127 not found, 130 interrupted.",
  examples: [
    "nachos run matmult",
    "nachos run --seed 7 --trace u cat notes  # another schedule, with each system call",
  ],
  options: { ...DISK_OPTION, ...RUN_OPTIONS },
  operands: [1, Infinity],
  optionsEndAtOperand: true,
  statuses: RUN_STATUSES,
  async run(given, words) {
    const flags = await withLab(given);
    return exitStatusOf(await runSession({ image: imagePath(flags.disk), programs: [words.map(encodeText)], flags }));
  },
});
