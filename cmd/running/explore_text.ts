// What `nachos explore` prints.
import type { ExploreFailure, ExploreResult } from "../../lib/api/explore_types.ts";
import { showSource } from "../../lib/debug/stack/backtrace.ts";
import { counted, escapeText } from "../../lib/support/text.ts";

const SHOWN_LINES = { stdout: 5, stderr: 24 }, SHOWN_CHARACTERS = 200;

export function failureLines(runs: number, failure: ExploreFailure, replay: string): string[] {
  const { kind, message, preemptions, isFewest, threads, explanation, result } = failure;
  const output = (["stdout", "stderr"] as const).flatMap((channel) => lastLines(channel, result?.[channel] ?? ""));
  if (kind === "not-started") return [...output, `FAILED: ${message}`];
  const needs = preemptions === 0
    ? "It needs no pre-emption"
    : `It needs ${counted(preemptions, "pre-emption")}${isFewest ? ", and cannot do with fewer" : ""}`;
  return [
    `FAILED in run ${runs}: ${message}`,
    `${needs}.${threads.length > 1 ? " Each > is a switch of threads." : ""}${explanation && `\n\n${explanation}`}`,
    ...output,
    `replay  ${replay}`,
  ];
}

export function noFailureLines(result: ExploreResult, bound: number | undefined, wasInterrupted: boolean): string[] {
  const unchecked = result.unchecked?.map((name) =>
    `Races in ${escapeText(name)} were not looked for: build it with -g.`
  );
  return [...answerLines(result, bound, wasInterrupted), ...unchecked ?? []];
}

/** It always says what kind of answer this is. */
function answerLines(result: ExploreResult, bound: number | undefined, wasInterrupted: boolean): string[] {
  const { answer, runs, provedUpTo, cutShort, cuts } = result;
  const tally = `${wasInterrupted ? "Interrupted. " : ""}No failure in ${counted(runs, "run")}` +
    (cuts === undefined ? "." : `, or on the ${counted(cuts, "disk")} that power cuts left.`);
  const proof = (most: number): string => `no schedule with at most ${counted(most, "pre-emption")} fails`;
  if (answer === "sampled") {
    return [tally, "That is a sample, not a proof: --preemptions 2 tries every schedule up to that bound."];
  }
  if (answer === "proved") {
    return [tally, bound === undefined ? "The program has no other schedule." : `That is a proof: ${proof(bound)}.`];
  }
  const why = cutShort ? "some runs were too long for all their schedules to be tried" : "the search did not finish";
  return [tally, `That is no proof: ${why}.${provedUpTo === undefined ? "" : ` But ${proof(provedUpTo)}.`}`];
}

function lastLines(channel: keyof typeof SHOWN_LINES, text: string): string[] {
  const lines = text === "" ? [] : text.replace(/\n$/, "").split("\n"), most = SHOWN_LINES[channel];
  const shown = lines.length > most
    ? [`... ${counted(lines.length - most + 1, "line")} ...`, ...lines.slice(1 - most)]
    : lines;
  return shown.map((line, index) =>
    (index === 0 ? channel : "").padEnd(8) + showSource(line.slice(0, SHOWN_CHARACTERS)) +
    (line.length > SHOWN_CHARACTERS ? "..." : "")
  );
}
