// Moving through the run until a goal or a point says to stop.
//
// Forwards that is one pass. Backwards it is a search: replay a short stretch before the present and note every place
// to stop; if there is none, try a longer stretch before that; then replay once more, to the last such place.
import type { Goal, Judge } from "./goals.ts";
import { Lookout } from "./lookout.ts";
import { type Hit, Points } from "./points.ts";
import type { Halt, Recording, Visitor } from "./recording.ts";
import type { Moment, Subject, Work } from "./subject.ts";
import type { Change } from "./watch.ts";

export interface Arrival {
  readonly halt: Halt | { readonly kind: "goal" | "points" | "start" | "thread-ended" };
  readonly hits?: readonly Hit[];
  /** The thread that it is about, if that is not the one to run next. */
  readonly thread?: number;
  /** How many inlined calls to hide. */
  readonly depth?: number;
}

export interface Journey {
  readonly recording: Recording;
  readonly points: Points;
  readonly goal?: Goal;
  /** The thread that the goal is for. */
  readonly thread?: Subject;
}

/** In ticks. The first holds most steps, and the last bounds the memory for notes. */
const FIRST_STRETCH = 4096, STRETCH_GROWTH = 8, LONGEST_STRETCH = 1 << 24;

const NO_POINTS = new Points();

/** `isTested` says that the points have had their turn at the instruction that is next. */
export function* forwards({ recording, points, goal, thread: stepped }: Journey, isTested: boolean): Work<Arrival> {
  if (goal === undefined && points.enabled.length === 0) return { halt: yield* recording.run() };
  const lookout = new Lookout(points, recording, false);
  const counted = (hits: readonly Hit[]): readonly Hit[] =>
    hits.length === 0
      ? hits
      : hits.filter(({ point, isOutOfScope }) => isOutOfScope || point.toIgnore === 0 || !point.toIgnore--);
  let arrival: Arrival | undefined;

  const visit: Visitor = (thread, access) => {
    const changes = lookout.changesBefore(thread, access);
    const changed = changes.length === 0 ? undefined : counted(changes.map(({ hit }) => hit));
    const culprit = changed?.length ? changes[0].culprit?.thread ?? thread.id : thread.id;
    // A stop is about one thread. If it is another's, this one's points get their turn when the run goes on.
    const depth = culprit === thread.id ? goal?.(thread)?.() : undefined;
    const subject = depth === undefined ? culprit : stepped!.id;
    const here = subject === thread.id ? counted(lookout.hitsAt(thread, access)) : [];
    if (changed?.length || here.length > 0) {
      arrival = { halt: { kind: "points" }, hits: [...changed ?? [], ...here], thread: culprit, depth: here[0]?.depth };
    } else if (depth !== undefined) arrival = { halt: { kind: "goal" }, thread: subject, depth };
    else if (stepped && stepped.id !== thread.id && !stepped.live.process.threads.has(stepped.live)) {
      arrival = { halt: { kind: "thread-ended" } };
    }
    return arrival !== undefined;
  };

  const { current, access } = recording;
  if (current === undefined || isTested) lookout.changesBefore(current, access);
  else if (visit(current, access)) return arrival!;
  const halt = yield* recording.run(visit);
  return arrival ?? { halt };
}

interface Note {
  readonly moment: Moment;
  readonly changes?: readonly Change[];
  readonly hits?: readonly Hit[];
  readonly judge?: Judge;
}

export function* backwards(journey: Journey): Work<Arrival> {
  const { recording } = journey;
  const found = yield* search(journey, recording.moment);
  yield* recording.goTo(found.moment);
  return found.arrival;
}

function* search(journey: Journey, present: Moment): Work<{ moment: Moment; arrival: Arrival }> {
  const { recording } = journey;
  for (let end = present, from = end.tick, length = FIRST_STRETCH;;) {
    from = Math.max(0, from - length);
    length = Math.min(length * STRETCH_GROWTH, LONGEST_STRETCH);
    const { notes, first = end, lookout } = yield* survey(journey, from, end);
    if (recording.isInterrupted) return { moment: end, arrival: { halt: { kind: "interrupt" } } };

    for (const { moment, changes, hits, judge } of notes.reverse()) {
      if (changes) {
        const [{ hit, culprit }] = changes;
        const watch = lookout.watches.find(({ point }) => point === hit.point)!;
        const goal: Goal = (thread) => watch.couldBeCulprit(thread, moment.thread) ? () => 0 : undefined;
        const at = culprit ?? (yield* search({ recording, points: NO_POINTS, goal }, moment)).moment;
        return { moment: at, arrival: { halt: { kind: "points" }, hits: changes.map(({ hit }) => hit) } };
      }
      if (hits) return { moment, arrival: { halt: { kind: "points" }, hits, depth: hits[0].depth } };
      const depth = judge!();
      if (depth !== undefined) return { moment, arrival: { halt: { kind: "goal" }, depth } };
    }
    if (from === 0) return { moment: first, arrival: { halt: { kind: "start" } } };
    end = first;
  }
}

/** Replays from a tick to a moment. A change that shows at the end belongs to this stretch; a breakpoint there does not. */
function* survey(
  { recording, points, goal }: Journey,
  from: number,
  end: Moment,
): Work<{ notes: Note[]; first: Moment | undefined; lookout: Lookout }> {
  const lookout = new Lookout(points, recording, true);
  let notes: Note[] = [], first: Moment | undefined;
  yield* recording.replay(from, end, (thread, access) => {
    first ??= recording.moment;
    const changes = lookout.changesBefore(thread, access);
    if (changes.length > 0) notes = [{ moment: recording.moment, changes }];
    const hits = lookout.hitsAt(thread, access), judge = goal?.(thread);
    if (hits.length > 0) notes = [{ moment: recording.moment, hits }];
    else if (judge) notes.push({ moment: recording.moment, judge });
    return false;
  });
  const changes = lookout.changesBefore(recording.current, recording.access);
  return { notes: changes.length > 0 ? [{ moment: end, changes }] : notes, first, lookout };
}
