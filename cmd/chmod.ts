import { EXECUTE, READ, WRITE } from "../lib/fs/format/header.ts";
import { quoteText } from "../lib/support/text.ts";
import { defineCommand } from "./frame/command.ts";
import { UsageError } from "./frame/failure.ts";
import { protectionDigit } from "./frame/operands.ts";
import { editDisk } from "./host/disk_file.ts";
import { DISK_OPTION, imagePath } from "./host/image_file.ts";

const BITS = { r: READ, w: WRITE, x: EXECUTE } as const;
const LETTERS = ["r", "w", "x"] as const;

export const command = defineCommand({
  usage: "MODE PATH...",
  description:
    `Changes the protection of files in the image. MODE is one digit (r is 4, w is 2, x is 1), or a change such
    as +x, -w or =rx. Protection binds programs; the host's commands ignore it.`,
  examples: ["nachos chmod 4 /answers", "nachos chmod +x /script"],
  // A MODE that starts with a minus arrives as options.
  options: {
    r: { help: "as MODE: take away r" },
    w: { help: "as MODE: take away w" },
    x: { help: "as MODE: take away x" },
    ...DISK_OPTION,
  },
  operands: [1, Infinity],
  run(options, operands) {
    const takenAway = LETTERS.filter((letter) => options[letter]).join("");
    const [mode, ...paths] = takenAway === "" ? operands : [`-${takenAway}`, ...operands];
    if (paths.length === 0) throw new UsageError("an operand is missing: expected MODE PATH...");
    const change = parseMode(mode);
    return editDisk(imagePath(options.disk), (tree) => {
      for (const path of paths) tree.chmod(path, change(tree.stat(path).protection));
    });
  },
});

function parseMode(mode: string): (old: number) => number {
  if (/^\d/.test(mode)) {
    const protection = protectionDigit(mode);
    return () => protection;
  }
  // The only user is all users, so u+x and a+x mean +x.
  const [, sign, letters] = mode.match(/^[ua]?([-+=])([rwx]*)$/) ?? [];
  if (sign === undefined) throw new UsageError(`MODE is one digit, or a change such as +x, not ${quoteText(mode)}`);
  const bits = LETTERS.reduce((sum, letter) => letters.includes(letter) ? sum | BITS[letter] : sum, 0);
  return (old) => sign === "+" ? old | bits : sign === "-" ? old & ~bits : bits;
}
