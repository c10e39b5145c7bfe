// The formats of printf, scanf and their like.

import { calledFunction, type ExpressionOf, type Global, textOf } from "../syntax/tree.ts";

/** Where a call has its format, and what that says. */
export type Formatted = NonNullable<Global["format"]> & { readonly text: string };

/** Where the format stands among each function's arguments, counted from 1. */
const FORMAT_INDEXES: ReadonlyMap<string, number> = new Map(
  Object.entries({
    printf: 1,
    fprintf: 2,
    dprintf: 2,
    sprintf: 2,
    asprintf: 2,
    snprintf: 3,
    scanf: 1,
    fscanf: 2,
    sscanf: 2,
  }),
);

export const CONVERSIONS = {
  printf: /%(?<flags>[-+ #0']*)(?<width>\*|\d*)(?:\.(?<precision>\*|\d*))?(?<size>hh|ll|[hlLjzt]|)(?<letter>[^]?)/g,
  scanf: /%(?<flags>\*?)(?<width>\d*)(?<size>hh|ll|[hlLjzt]|)(?<letter>\[\^?\]?[^\]]*\]|[^]?)/g,
};

/** Undefined unless the format is a literal. One that numbers its arguments, as POSIX's %2$d does, is left alone too. */
export function formatOf(call: ExpressionOf<"call">): Formatted | undefined {
  const global = calledFunction(call);
  const format = global && (global.format ?? libraryFormat(global));
  const text = format && textOf(call.args.at(format.index - 1));
  return format && text !== undefined && !/%\d+\$/.test(text) ? { ...format, text } : undefined;
}

/** A file's own function of that name may do anything. */
function libraryFormat({ label, type, definition }: Global): Global["format"] {
  const index = FORMAT_INDEXES.get(label);
  if (!index || definition || type.kind !== "function") return undefined;
  if (type.parameters && !(type.variadic && type.parameters.length === index)) return undefined;
  return { family: label.endsWith("scanf") ? "scanf" : "printf", index, first: index + 1 };
}
