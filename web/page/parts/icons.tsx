import type { JSX } from "../packages.ts";

/** Strokes on a square of 16. */
const PATHS = {
  play: "M4.5 2.8v10.4L13 8z",
  pause: "M5.5 3v10M10.5 3v10",
  step: "M3.5 3.2v9.6L10 8zM12.8 3v10",
  stop: "M3.8 3.8h8.4v8.4h-8.4z",
  power: "M8 1.8v6M4.6 4a5.2 5.2 0 1 0 6.8 0",
  bolt: "M9 1.5 3.5 9H8l-1 5.5L12.5 7H8z",
  bug:
    "M5 7a3 3 0 0 1 6 0v3.5a3 3 0 0 1-6 0zM6 4.5 4.8 2.5M10 4.5l1.2-2M2 8.5h3M11 8.5h3M2.8 13 5 11.5M13.2 13 11 11.5",
  shuffle: "M2 4.5h2.5l5 7H14M2 11.5h2.5l5-7H14M12 2.5l2 2-2 2M12 9.5l2 2-2 2",
  check: "M2.8 8.5 6.3 12l7-8",
  close: "M4 4l8 8M12 4l-8 8",
  dash: "M4 8h8",
  plus: "M8 3v10M3 8h10",
  down: "M4 6l4 4 4-4",
  sliders: "M2 4.5h7M12 4.5h2M2 11.5h2M7 11.5h7M10.5 2.5v4M5.5 9.5v4",
  link: "M6.5 9.5l3-3M7 4.5l1.2-1.2a3.2 3.2 0 0 1 4.5 4.5L11.5 9M9 11.5l-1.2 1.2a3.2 3.2 0 0 1-4.5-4.5L4.5 7",
  download: "M8 2v8M4.8 7 8 10.2 11.2 7M2.5 13.5h11",
  trash: "M2.5 4.5h11M6 4.5v-2h4v2M4 4.5l.6 9h6.8l.6-9",
  pencil: "M2.5 13.5l.7-3L11 2.7 13.3 5l-7.8 7.8z",
  moon: "M13.5 9.5A5.8 5.8 0 1 1 6.5 2.5a4.8 4.8 0 0 0 7 7z",
  help: "M8 1.5a6.5 6.5 0 1 0 0 13 6.5 6.5 0 0 0 0-13zM6.2 6.3A1.8 1.8 0 1 1 8 8.2v.8M8 11.3v.1",
  folder: "M2 3.5h4l1.5 2H14v7H2z",
  file: "M4 2h5l3 3v9H4zM9 2v3h3",
  over: "M2.5 9a5.5 5.5 0 0 1 10.5-1.5M13.5 3.8v4h-4M8 12.5v.1",
  into: "M8 2v7.5M4.8 6.5 8 9.7l3.2-3.2M8 13.3v.1",
  out: "M8 10V2.5M4.8 5.5 8 2.3l3.2 3.2M8 13.3v.1",
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }): JSX.Element {
  return (
    <svg class={`icon ${name}-icon`} viewBox="0 0 16 16" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
