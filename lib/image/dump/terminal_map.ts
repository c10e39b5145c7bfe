// The chart in characters. Colour only repeats what the symbols say.

import type { SectorRole } from "./anatomy.ts";
import { type Cell, type Chart, COLUMNS } from "./chart.ts";

const MARKS: Partial<Record<SectorRole, string>> = { header: "*", index: "+" };
const BLACK = 16;
const RESET = "\x1b[0m";

export function* mapLines(chart: Chart, inColour: boolean): Generator<string> {
  const { rows, sectorsPerCell, free } = chart;
  const draw = ({ owner, role }: Cell): string => {
    const text = owner.symbol + ((role && MARKS[role]) ?? " ");
    return inColour && owner !== free ? `\x1b[38;5;${BLACK};48;5;${owner.colour}m${text}${RESET}` : text;
  };
  const isFree = (row: number) => rows[row]?.every(({ owner }) => owner === free) ?? false;

  yield* [chart.title, chart.scale, "", "track sector"];
  for (let row = 0; row < rows.length; row++) {
    const track = row * sectorsPerCell;
    const start = `${track}`.padStart(5) + `${track * COLUMNS}`.padStart(7);
    if (!isFree(row - 1) || !isFree(row) || !isFree(row + 1)) {
      yield `${start}  ${rows[row].map(draw).join("")}`.trimEnd();
    } else if (!isFree(row - 2)) yield "    :      :";
  }

  yield* ["", "   sectors  owner"];
  for (const owner of chart.legend) yield `${draw({ owner })}${`${owner.sectors}`.padStart(8)}  ${owner.label}`;
  if (sectorsPerCell === 1) yield* ["", "After a letter, * marks a header and + an index sector."];
}
