import { type JSX, useMemo, useState } from "../packages.ts";
import { Empty } from "../parts/figures.tsx";
import { Log } from "../parts/log.tsx";
import { history } from "../state/machine.ts";

export function Calls(): JSX.Element {
  const [filter, setFilter] = useState(""), { calls } = history.value;
  const lines = useMemo(
    () => calls.filter(({ program, text }) => `${program} ${text}`.toLowerCase().includes(filter.toLowerCase())),
    [calls, filter],
  );
  return (
    <>
      <div class="row">
        <span class="grow quiet">The latest system calls, by the tick at which each returned.</span>
        <input
          type="search"
          aria-label="Filter the calls"
          placeholder="Filter"
          value={filter}
          onInput={({ currentTarget }) => setFilter(currentTarget.value)}
        />
      </div>
      {lines.length > 0 ? <Log label="System calls" lines={lines} /> : <Empty>There is no such call yet.</Empty>}
    </>
  );
}
