// The text of --help, made from the same declarations that drive the parser.
import { COMMAND_GROUPS } from "../commands.ts";
import type { CommandSpec } from "./command.ts";
import { type OptionSpecs, spellings } from "./options.ts";

const WIDTH = 100;

export function commandHelp(name: string, spec: Omit<CommandSpec<OptionSpecs>, "run">): string {
  const options = Object.entries(spec.options).map(([option, details]): Row => [
    spellings(option, details).join(", ") + (details.value === undefined ? "" : ` ${details.value}`),
    details.help,
  ]);
  return [
    `Usage: ${name} [options] ${spec.usage}`.trimEnd(),
    ...spec.description.split("\n\n").map((paragraph) => wrap(paragraph, 0)),
    `Options:\n${twoColumns(options, Math.max(...options.map(([left]) => left.length)))}`,
    examples(spec.examples),
  ].join("\n\n");
}

export function overview(): string {
  const width = Math.max(...Object.values(COMMAND_GROUPS).flatMap(Object.keys).map((name) => name.length));
  const groups = Object.entries(COMMAND_GROUPS).map(([title, commands]) =>
    `${title}:\n${twoColumns(Object.entries(commands).map(([name, { summary }]) => [name, summary]), width)}`
  );
  return [
    "Usage: nachos COMMAND [options] [operands]",
    "A small operating system on a simulated MIPS machine, with a C compiler and tools for its disks.",
    groups.join("\n"),
    "The image is --disk PATH, else $NACHOS_DISK, else DISK_0. `nachos COMMAND --help` explains a " +
    "command, and `nachos -u` the original's flags (-f, -cp, -x and the rest), which work too.",
    examples([
      "nachos shell # boot into a shell, on a new disk if there is none",
      "nachos cc --run hello.c # compile a program and run it",
    ]),
  ].map((part) => part.includes("\n") ? part : wrap(part, 0)).join("\n\n");
}

type Row = readonly [left: string, right: string];

function twoColumns(rows: readonly Row[], leftWidth: number): string {
  return rows.map(([left, right]) => `  ${left.padEnd(leftWidth)}  ${wrap(right, leftWidth + 4)}`).join("\n");
}

function examples(lines: readonly string[]): string {
  const rows = lines.map((line) => line.split(/ +(?=# )/));
  const width = Math.max(...rows.map(([command]) => command.length));
  const shown = rows.map(([command, comment = ""]) => `  ${command.padEnd(width)}  ${comment}`.trimEnd());
  return [lines.length === 1 ? "Example:" : "Examples:", ...shown].join("\n");
}

/** Fills lines that start at column `indent`. The first is not indented: the caller is already there. */
function wrap(text: string, indent: number): string {
  const lines: string[] = [];
  for (const word of text.trim().split(/\s+/)) {
    const last = lines.length - 1;
    if (last >= 0 && indent + lines[last].length + word.length < WIDTH) lines[last] += ` ${word}`;
    else lines.push(word);
  }
  return lines.join("\n" + " ".repeat(indent));
}
