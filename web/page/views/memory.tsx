import { hex } from "../../../lib/support/text.ts";
import type { FrameRow } from "../../shared/protocol.ts";
import { type JSX, useState } from "../packages.ts";
import { colourOf, Empty, Figures, Legend } from "../parts/figures.tsx";
import { snapshot } from "../state/machine.ts";

/** With so few frames, each has room for its address. */
const MOST_LABELLED = 48;

function describe(frame: FrameRow | undefined): string {
  if (frame === undefined) return "is free";
  const { process, address, isDirty, isReferenced } = frame;
  return `holds the page at ${hex(address)} of process ${process}: ${isDirty ? "dirty" : "clean"}, ` +
    `${isReferenced ? "" : "not "}referenced`;
}

export function Memory(): JSX.Element {
  const [wanted, choose] = useState(0);
  if (snapshot.value === undefined) return <Empty>No process has started.</Empty>;
  const { frames, frameCount, usedFrames, processes, stats } = snapshot.value;
  const chosen = Math.max(0, Math.min(wanted, frames.length - 1)), isLabelled = frames.length <= MOST_LABELLED;
  const owners = processes.filter(({ frames }) => frames > 0)
    .map(({ id, name, frames }) => [colourOf(id), `${id} ${name}: ${frames}`] as const);
  return (
    <>
      <Figures
        of={{
          "Frames in use": `${usedFrames} of ${frameCount}`,
          "Page faults": stats.pageFaults,
          "Swap reads": stats.swapReads,
          "Swap writes": stats.swapWrites,
        }}
      />
      <div class={`frames ${isLabelled ? "labelled" : ""}`} role="img" aria-label={`${usedFrames} frames are in use`}>
        {frames.map((frame, index) => (
          <i
            key={index}
            class={`${frame ? colourOf(frame.process) : "free"} ${frame?.isDirty ? "dirty" : ""} ${
              index === chosen ? "chosen" : ""
            }`}
            onClick={() => choose(index)}
          >
            {isLabelled && frame && `0x${frame.address.toString(16)}`}
          </i>
        ))}
      </div>
      <Legend of={[...owners, ["free", "free"], ["free dirty", "dirty"]]} />
      <p class="row">
        <label>
          Frame{" "}
          <input
            type="number"
            min={0}
            max={frames.length - 1}
            value={chosen}
            onInput={({ currentTarget }) => choose(Math.floor(currentTarget.valueAsNumber) || 0)}
          />
        </label>
        {describe(frames[chosen])}.
      </p>
      {frameCount > frames.length && <Empty>The first {frames.length} frames are shown.</Empty>}
    </>
  );
}
