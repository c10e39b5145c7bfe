import type { JSX } from "../packages.ts";
import { colourOf, Empty, figure, Figures, Head } from "../parts/figures.tsx";
import { power, snapshot } from "../state/machine.ts";

export function Threads(): JSX.Element {
  if (snapshot.value === undefined) return <Empty>No process has started.</Empty>;
  const { processes, processCount, stats } = snapshot.value;
  const rows = processes.flatMap(({ id, name, parent, userTicks, threads }) =>
    threads.map((thread, index) => (
      <tr key={thread.id}>
        <td class="who">
          {index === 0 && (
            <>
              <i class={`swatch ${colourOf(id)}`} />
              {id} <b>{name}</b> {parent > 0 && <span class="quiet">child of {parent}</span>}
            </>
          )}
        </td>
        <td>{thread.id}</td>
        <td>
          <span class={`badge ${thread.state}`}>{thread.state}</span> {thread.waitingFor && `for ${thread.waitingFor}`}
        </td>
        <td class="number">{index === 0 && figure(userTicks)}</td>
      </tr>
    ))
  );
  return (
    <>
      <Figures
        of={{
          "Processes": processCount,
          "User ticks": stats.userTicks,
          "System ticks": stats.systemTicks,
          "Idle ticks": stats.idleTicks,
        }}
      />
      {rows.length > 0 && (
        <table class="list">
          <Head of={["Process", "Thread", "State", "#User ticks"]} />
          <tbody>{rows}</tbody>
        </table>
      )}
      {processCount > processes.length && <Empty>And {processCount - processes.length} more.</Empty>}
      {rows.length === 0 && power.value === "off" && (
        <Empty>Every process has ended. Calls and Timeline show what they did, and a lower speed lets you watch.</Empty>
      )}
    </>
  );
}
