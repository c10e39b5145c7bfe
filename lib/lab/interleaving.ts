// A schedule for reading: each turn of a thread, with the student's lines that it ran.
import type { Submission } from "./submission.ts";
import type { Deed } from "./world.ts";

/** Of a long turn, the start and the end are shown; of a long schedule, too. */
const TURN_HEAD = 2, TURN_TAIL = 7, FIRST_TURNS = 4, LAST_TURNS = 8;
/** Among more turns than these, one that is a whole call and is not the last gets a single line. */
const FEW_TURNS = 6;

export function showInterleaving(deeds: readonly Deed[], submission: Submission): string[] {
  const turns: Deed[][] = [];
  for (const deed of deeds) {
    if (turns.at(-1)?.[0].thread === deed.thread) turns.at(-1)!.push(deed);
    else turns.push([deed]);
  }
  const width = Math.max(0, ...new Set(turns.map(([{ thread }]) => thread.name.length)));
  const textOf = ({ what }: Deed): string => {
    if (typeof what === "string") return `* ${what}`;
    const { file, line, text } = submission.lineAt(submission.monitor.siteOf(what)!);
    return `${file}:${line}  ${text}`;
  };
  const showTurn = (turn: Deed[]): string[] => {
    const isWhole = typeof turn[0].what === "string" && typeof turn.at(-1)!.what === "string";
    if (isWhole && turns.length > FEW_TURNS && turn !== turns.at(-1)) {
      const words = turn.flatMap(({ what }) => typeof what === "string" ? [what] : []);
      const told = shortened(words, TURN_HEAD, TURN_TAIL, "things", (word) => [word]).join("; ");
      return [`${turn[0].thread.name.padEnd(width)} | * ${told}`];
    }
    const distinct = turn.filter(({ what }, index) => typeof what === "string" || what !== turn[index - 1]?.what);
    return shortened(distinct, TURN_HEAD, TURN_TAIL, "lines", (deed) => [textOf(deed)])
      .map((text, index) => `${(index === 0 ? turn[0].thread.name : "").padEnd(width)} | ${text}`);
  };
  return shortened(turns, FIRST_TURNS, LAST_TURNS, "turns", showTurn);
}

export function shortened<Item>(
  items: readonly Item[],
  head: number,
  tail: number,
  noun: string,
  show: (item: Item) => string[],
): string[] {
  const left = items.length - head - tail;
  if (left <= 1) return items.flatMap(show);
  return [...items.slice(0, head).flatMap(show), `... ${left} more ${noun}`, ...items.slice(-tail).flatMap(show)];
}
