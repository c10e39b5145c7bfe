import { type JSX, useEffect, useRef } from "../packages.ts";

interface Props<Name> {
  readonly label: string;
  readonly names: readonly Name[];
  readonly chosen: Name;
  readonly choose: (name: Name) => void;
  /** The id of the panel. */
  readonly controls: string;
}

export function Tabs<Name extends string>({ label, names, chosen, choose, controls }: Props<Name>): JSX.Element {
  const list = useRef<HTMLDivElement>(null), index = names.indexOf(chosen);
  const tabAt = (index: number) => list.current!.children[index] as HTMLElement | undefined;
  useEffect(() => tabAt(index)?.scrollIntoView({ block: "nearest", inline: "nearest" }), [chosen]);
  const onKeyDown = (event: KeyboardEvent): void => {
    const wanted = { ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: -1 }[event.key];
    if (wanted === undefined) return;
    event.preventDefault();
    const next = (wanted + names.length) % names.length;
    choose(names[next]);
    tabAt(next)!.focus();
  };
  return (
    <div class="tabs" role="tablist" aria-label={label} ref={list} onKeyDown={onKeyDown}>
      {names.map((name) => (
        <button
          type="button"
          role="tab"
          key={name}
          aria-selected={name === chosen}
          aria-controls={controls}
          tabIndex={name === chosen ? 0 : -1}
          onClick={() => choose(name)}
        >
          {name}
        </button>
      ))}
    </div>
  );
}
