import type { ComponentChildren, JSX } from "../packages.ts";

const FORMAT = new Intl.NumberFormat("en"), COLOURS = 6;

export const figure = (value: number): string => FORMAT.format(value);

/** A process has the same colour in every view. */
export const colourOf = (process: number): string => `colour-${process % COLOURS}`;

export function Figures({ of }: { of: Readonly<Record<string, number | string>> }): JSX.Element {
  return (
    <dl class="figures">
      {Object.entries(of).map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{typeof value === "number" ? figure(value) : value}</dd>
        </div>
      ))}
    </dl>
  );
}

/** Pairs of a class that gives a colour, and what it means. */
export function Legend({ of }: { of: readonly (readonly [string, string])[] }): JSX.Element {
  return (
    <ul class="legend">
      {of.map(([look, meaning]) => (
        <li key={meaning}>
          <i class={`swatch ${look}`} />
          {meaning}
        </li>
      ))}
    </ul>
  );
}

export function Empty({ children }: { children: ComponentChildren }): JSX.Element {
  return <p class="empty">{children}</p>;
}

/** The names of a table's columns. One that begins with # holds numbers. */
export function Head({ of }: { of: readonly string[] }): JSX.Element {
  return (
    <thead>
      <tr>{of.map((name) => <th key={name} class={name[0] === "#" ? "number" : ""}>{name.replace("#", "")}</th>)}</tr>
    </thead>
  );
}
