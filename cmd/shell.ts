import { encodeText } from "../lib/support/text.ts";
import { type Command, defineCommand } from "./frame/command.ts";
import { onHost, unlessMissing } from "./host/errors.ts";
import { createImage, DISK_OPTION, imagePath } from "./host/image_file.ts";
import { showPath } from "./host/windows.ts";
import { withLab } from "./running/lab_flag.ts";
import { RUN_OPTIONS, RUN_STATUSES } from "./running/options.ts";
import { exitStatusOf, runSession } from "./running/session.ts";

export const command: Command = defineCommand({
  usage: "",
  description: `Boots the machine, and runs /bin/sh. If the image does not exist, first makes one with the shell and the
    utilities. Type help at the prompt for the syntax, and exit or Ctrl-D to leave.

    The exit status is the shell's, or one of those that nachos run --help lists.`,
  examples: [
    "nachos shell",
    "nachos shell -c 'ls /bin | wc -l'",
    "nachos shell --echo < commands.txt # a transcript",
  ],
  options: { c: { value: "LINE", help: "run this line, and end" }, ...DISK_OPTION, ...RUN_OPTIONS },
  operands: [0, 0],
  statuses: RUN_STATUSES,
  async run(given, _operands, warn) {
    const flags = await withLab(given), path = imagePath(flags.disk);
    const argv = flags.c === undefined ? ["/bin/sh"] : ["/bin/sh", "-c", "--", flags.c];
    const prepare = async (): Promise<Uint8Array | void> => {
      if (onHost(path, "open", () => unlessMissing(() => Deno.statSync(path))) !== undefined) return;
      const image = await systemImage();
      if (flags.snapshot) {
        warn(`${showPath(path)} does not exist, so this run has a throw-away disk`);
        return image;
      }
      if (await createImage(path, image, "nothing")) warn(`made ${showPath(path)}, a new disk with the system`);
    };
    return exitStatusOf(await runSession({ image: path, programs: [argv.map(encodeText)], flags, prepare }));
  },
});

/** Loaded only here, so that a shell on an existing disk does not pay for the compiler. */
async function systemImage(): Promise<Uint8Array> {
  const { Disk } = await import("../lib/api/disk.ts");
  return Disk.format({ system: true }).bytes();
}
