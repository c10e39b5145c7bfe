import type { JSX } from "../packages.ts";
import { attempt } from "../state/notices.ts";
import { Icon, type IconName } from "./icons.tsx";

interface Props {
  readonly label: string;
  readonly action: () => unknown;
  readonly icon?: IconName;
  /** Classes. "bare" shows only the icon, and "terse" does so where there is little room. */
  readonly look?: string;
  readonly hint?: string;
  /** It keeps the focus, which a disabled button would drop. */
  readonly isIdle?: boolean;
}

export function Button({ label, action, icon, look = "", hint, isIdle }: Props): JSX.Element {
  return (
    <button
      type="button"
      class={`button ${look}`}
      title={hint ?? (/bare|terse/.test(look) ? label : undefined)}
      aria-disabled={isIdle}
      onClick={() => isIdle || attempt(action)}
    >
      {icon && <Icon name={icon} />}
      <span class="label">{label}</span>
    </button>
  );
}
