// Stands in for @std/cli/parse-args, for the two forms that cmd/frame/options.ts passes: --name and --name=value.

interface ParseOptions {
  boolean: readonly string[];
  string: readonly string[];
  collect: readonly string[];
}

export function parseArgs(args: readonly string[], options: ParseOptions): Record<string, unknown> {
  const lists = new Map(options.collect.map((name): [string, string[]] => [name, []]));
  const parsed: Record<string, unknown> = { _: [], ...Object.fromEntries(lists) };
  for (const name of options.boolean) parsed[name] = false;
  for (const arg of args) {
    const [name, value] = arg.slice("--".length).split(/=(.*)/s);
    if (lists.has(name)) lists.get(name)?.push(value);
    else parsed[name] = options.string.includes(name) ? value : true;
  }
  return parsed;
}
