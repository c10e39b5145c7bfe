// An interleaving as text: a column for each thread, and time running down the page.

export interface Row {
  /** Which of the headings it stands under. */
  readonly column: number;
  readonly text: string;
  /** What stands to the left of all columns, such as a line of source. */
  readonly margin?: string;
  /** Whether the CPU has just changed hands. By default, whether the row above is in another column. */
  readonly switched?: boolean;
}

const GAP = 2;
/** A longer text runs on into the next column, which is empty in that row. */
const WIDEST_COLUMN = 20;
const SWITCH_MARK = "> ", NO_MARK = "  ";

/** The first line has the headings. The texts must be fit to show. */
export function inColumns(headings: readonly string[], rows: readonly Row[]): string[] {
  const widest = (texts: readonly string[]): number => texts.reduce((most, { length }) => Math.max(most, length), 0);
  const marginWidth = widest(rows.map(({ margin = "" }) => margin));
  const starts = [marginWidth && marginWidth + GAP];
  headings.forEach((heading, index) => {
    const width = Math.min(
      WIDEST_COLUMN,
      widest(rows.filter(({ column }) => column === index).map(({ text }) => text)),
    );
    starts.push(starts[index] + NO_MARK.length + Math.max(heading.length, width) + GAP);
  });
  return [
    headings.reduce((line, heading, index) => line.padEnd(starts[index]) + NO_MARK + heading, ""),
    ...rows.map(({ column, text, margin = "", switched }, index) => {
      const isSwitch = switched ?? (index > 0 && rows[index - 1].column !== column);
      return margin.padEnd(starts[column]) + (isSwitch ? SWITCH_MARK : NO_MARK) + text;
    }),
  ];
}
