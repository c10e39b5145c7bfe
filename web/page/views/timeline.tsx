import type { History } from "../../shared/protocol.ts";
import { HISTORY_LENGTHS } from "../../shared/protocol.ts";
import { type JSX, useState } from "../packages.ts";
import { Empty, figure, Legend } from "../parts/figures.tsx";
import { history, power, snapshot } from "../state/machine.ts";

interface Span {
  readonly from: number;
  readonly to: number;
  readonly look: string;
  readonly text: string;
}

const WIDTH = 1000, THINNEST = 1.5, MOST_LANES = 24;
/** In ticks. 0 leaves out the boot and the shutdown, which take longer than most programs. */
const ZOOMS = new Map([
  [0, "The programs"],
  [Infinity, "All that is kept"],
  ...[1_000_000, 100_000, 10_000, 1000].map((ticks) => [ticks, `${figure(ticks)} ticks`] as const),
]);
/** Painted in this order, so that a short turn is not lost among its waits. */
const HEIGHTS = { waiting: 0.2, ready: 0.55, running: 1, read: 0.7, write: 0.7 };

function lanesOf({ changes, transfers }: History, now: number): [string, Span[]][] {
  const threads = [...Map.groupBy(changes, ({ thread }) => thread)].sort(([a], [b]) => a - b).slice(-MOST_LANES);
  const lanes = threads.map(([thread, changes]): [string, Span[]] => [
    `Thread ${thread} ${changes.at(-1)!.program}`,
    changes.map(({ tick, state, waitingFor }, index) => ({
      from: tick,
      to: changes[index + 1]?.tick ?? now,
      look: state,
      text: waitingFor ? `waits for ${waitingFor}` : state,
    })),
  ]);
  const spans = transfers.map(({ tick, ticks, operation, sector }) => (
    { from: tick, to: tick + ticks, look: operation, text: `${operation}s sector ${sector}` }
  ));
  return [...lanes, ["Disk", spans]];
}

function extentOf({ changes, transfers }: History, now: number, isOfPrograms: boolean): [number, number] {
  const shown = isOfPrograms ? changes.filter(({ process }) => process !== 0) : [];
  const kept = Math.max(changes[0].tick, transfers.length < HISTORY_LENGTHS.transfers ? 0 : transfers[0].tick);
  if (shown.length === 0) return [kept, now];
  return [Math.max(kept, shown[0].tick), power.value === "off" ? shown.at(-1)!.tick : now];
}

export function Timeline(): JSX.Element {
  const [zoom, setZoom] = useState(0), [pointed, point] = useState<number | undefined>(undefined);
  const { changes } = history.value, now = snapshot.value?.stats.totalTicks ?? 0;
  if (changes.length === 0) return <Empty>No thread has run.</Empty>;
  const [first, last] = extentOf(history.value, now, zoom === 0);
  const cursor = Math.max(first, Math.min(pointed ?? last, last));
  const length = Math.max(1, Math.min(zoom || Infinity, last - first));
  const start = Math.round(Math.max(first, Math.min(cursor - length / 2, last - length)));
  const x = (tick: number): number => Math.max(0, Math.min(WIDTH, WIDTH * (tick - start) / length));
  const bar = ({ from, to }: Span, height: number): string =>
    `M${x(from).toFixed(1)} ${(1 - height) / 2}h${Math.max(THINNEST, x(to) - x(from)).toFixed(1)}v${height}H${
      x(from).toFixed(1)
    }z`;
  const onClick = ({ currentTarget, clientX }: JSX.TargetedMouseEvent<SVGSVGElement>): void => {
    const { left, width } = currentTarget.getBoundingClientRect();
    point(Math.round(start + length * (clientX - left) / width));
  };
  const lanes = lanesOf(history.value, now).map(([name, spans]) => {
    const visible = spans.filter(({ from, to }) => to >= start && from <= start + length);
    const text = spans.findLast(({ from, to }) => from <= cursor && cursor <= to)?.text;
    return (
      <div class="lane" key={name}>
        <p>
          <b>{name}</b> <span class="quiet">{text}</span>
        </p>
        <svg viewBox={`0 -.25 ${WIDTH} 1.5`} preserveAspectRatio="none" aria-hidden="true" onClick={onClick}>
          {Object.entries(HEIGHTS).map(([look, height]) => (
            <path
              key={look}
              class={look}
              d={visible.map((span) => span.look === look ? bar(span, height) : "").join("")}
            />
          ))}
          <path class="cursor" d={`M${x(cursor)} -1v3`} />
        </svg>
      </div>
    );
  });
  return (
    <>
      <div class="row">
        <input
          class="grow"
          type="range"
          aria-label="Tick"
          min={first}
          max={last}
          value={cursor}
          onInput={({ currentTarget: { valueAsNumber } }) => point(valueAsNumber < last ? valueAsNumber : undefined)}
        />
        <select aria-label="Zoom" value={zoom} onChange={({ currentTarget }) => setZoom(+currentTarget.value)}>
          {[...ZOOMS].map(([ticks, name]) => <option key={ticks} value={ticks}>{name}</option>)}
        </select>
      </div>
      <div>
        <div class="axis quiet">
          <span>{figure(start)}</span>
          <span>The line is at tick {figure(cursor)}</span>
          <span>{figure(start + length)}</span>
        </div>
        {lanes}
      </div>
      <Legend of={["running", "ready", "waiting", "read", "write"].map((look) => [look, look])} />
    </>
  );
}
