import type { JSX, Signal } from "../packages.ts";

const LEAST = 12, MOST = 80, KEY_STEP = 4;

/** `share` is the percentage of the parent that comes before it. It lies across whichever way its parent flows. */
export function Splitter({ label, share }: { label: string; share: Signal<number> }): JSX.Element {
  const set = (value: number) => share.value = Math.round(Math.max(LEAST, Math.min(MOST, value)));
  const drag = ({ currentTarget, pointerId, clientX, clientY }: JSX.TargetedPointerEvent<HTMLElement>): void => {
    if (!currentTarget.hasPointerCapture(pointerId)) return;
    const parent = currentTarget.parentElement!, { left, top, width, height } = parent.getBoundingClientRect();
    set(100 * (getComputedStyle(parent).flexDirection === "row" ? (clientX - left) / width : (clientY - top) / height));
  };
  const onKeyDown = ({ key }: KeyboardEvent) =>
    set(share.value + KEY_STEP * ({ ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 }[key] ?? 0));
  return (
    <div
      class="splitter"
      role="separator"
      tabIndex={0}
      aria-label={label}
      aria-valuenow={share.value}
      onPointerDown={({ currentTarget, pointerId }) => currentTarget.setPointerCapture(pointerId)}
      onPointerMove={drag}
      onKeyDown={onKeyDown}
    />
  );
}
