import type { LogLine } from "../../shared/protocol.ts";
import { type JSX, useLayoutEffect, useMemo, useRef } from "../packages.ts";
import { colourOf, figure } from "./figures.tsx";

/** It follows the newest line, unless the reader has scrolled away from it. */
export function Log({ label, lines }: { label: string; lines: readonly LogLine[] }): JSX.Element {
  const box = useRef<HTMLDivElement>(null), follows = useRef(true);
  useLayoutEffect(() => {
    if (follows.current) box.current!.scrollTop = box.current!.scrollHeight;
  }, [lines]);
  const onScroll = (): void => {
    const { scrollHeight, scrollTop, clientHeight } = box.current!;
    follows.current = scrollHeight - scrollTop - clientHeight < 30;
  };
  const rows = useMemo(
    () =>
      lines.map(({ tick, process, program, text, isNotable }, index) => (
        <tr key={index} class={isNotable ? "notable" : ""}>
          <td class="number quiet">{figure(tick)}</td>
          <td class="who">
            <i class={`swatch ${colourOf(process)}`} />
            {process} {program}
          </td>
          <td class="what">{text}</td>
        </tr>
      )),
    [lines],
  );
  return (
    <div class="log" role="group" aria-label={label} tabIndex={0} ref={box} onScroll={onScroll}>
      <table>
        <tbody>{rows}</tbody>
      </table>
    </div>
  );
}
