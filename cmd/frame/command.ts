// A command is declared as data. Parsing, --help and the exit status of a failure all follow from the declaration.
import { print, printError } from "../host/output.ts";
import { quotePath } from "../host/windows.ts";
import { reportFailure, type Statuses, UsageError, USUAL_STATUSES, type Warn } from "./failure.ts";
import { commandHelp } from "./help.ts";
import { type OptionSpecs, type OptionValues, parseOptions } from "./options.ts";
import { VERSION } from "./version.ts";

export interface CommandSpec<Options extends OptionSpecs> {
  /** The operands as --help shows them: `HOST... DEST`. */
  readonly usage: string;
  readonly description: string;
  /** Whole command lines, each with an optional `# comment`. */
  readonly examples: readonly string[];
  readonly options: Options;
  readonly operands: readonly [fewest: number, most: number];
  /** The first operand names a guest program, and every word after it is the guest's. */
  readonly optionsEndAtOperand?: boolean;
  readonly statuses?: Statuses;
  /** Gives the exit status; nothing means 0. Whatever it throws is reported in one line. */
  run(options: OptionValues<Options>, operands: string[], warn: Warn): number | void | Promise<number | void>;
}

/** Runs to an exit status, and never throws. `name` is the command as typed: `nachos ls`, `nachos-fsck`. */
export type Command = (name: string, args: readonly string[]) => Promise<number>;

const COMMON_OPTIONS = {
  help: { short: "h", help: "show this help" },
  version: { help: "show the version" },
} as const;

export function defineCommand<const Options extends OptionSpecs>(spec: CommandSpec<Options>): Command {
  const specs = { ...spec.options, ...COMMON_OPTIONS };
  const { statuses = USUAL_STATUSES, operands: [fewest, most] } = spec;
  const parse = async (args: readonly string[]) => {
    try {
      const line = parseOptions(specs, args, spec.optionsEndAtOperand);
      if (line.options.help || line.options.version) return line;
      if (line.operands.length < fewest) throw new UsageError(`an operand is missing: expected ${spec.usage}`);
      if (line.operands.length > most) throw new UsageError(`unexpected operand ${quotePath(line.operands[most])}`);
      return line;
    } catch (error) {
      if (error instanceof UsageError) await statuses.onBadLine?.(args, error);
      throw error;
    }
  };
  return (name, args) =>
    reportFailure(name, statuses, async () => {
      const { options, operands } = await parse(args);
      if (options.help) return print(commandHelp(name, { ...spec, options: specs }));
      if (options.version) return print(`nachos ${VERSION}`);
      return await spec.run(options, operands, (message) => printError(`${name}: ${message}`));
    });
}
