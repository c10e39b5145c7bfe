// What GCC's warning flags ask for: which warnings are given, and which of those are errors.

import { OptionError } from "../../support/errors.ts";
import { quoteText } from "../../support/text.ts";
import { likelyName } from "../source/suggestions.ts";
import { GROUPS, LEVELS, type WarningName } from "../source/warning_names.ts";

export type Severity = "ignored" | "warning" | "error";

const NAMES: ReadonlySet<string> = new Set([...Object.values(LEVELS).flat(), ...GROUPS.keys()]);
const FLAG = /^-W(no-)?(error(?:=|$))?([^=]*)(?:=(.*))?$/s;

/** Choices by name. The later of two flags wins, unless the earlier is the more specific. */
class Choices {
  readonly #byName = new Map<string, { readonly isOn: boolean; readonly breadth: number }>();

  choose(name: string, isOn: boolean): void {
    this.#byName.set(name, { isOn, breadth: 1 });
    const members = GROUPS.get(name) ?? [];
    const breadth = members.length + 1;
    for (const member of members) {
      if (breadth <= (this.#byName.get(member)?.breadth ?? Infinity)) this.#byName.set(member, { isOn, breadth });
    }
  }

  get(name: string): boolean | undefined {
    return this.#byName.get(name)?.isOn;
  }
}

export class WarningPolicy {
  readonly #given = new Choices();
  readonly #errors = new Choices();
  #allAreErrors = false;
  #isSilent = false;

  /** Takes flags as a command line has them, such as `-Wall`, `-Wno-format`, `-Werror=address` and `-w`. */
  constructor(readonly flags: readonly string[] = []) {
    for (const flag of flags) {
      if (flag === "-w") this.#isSilent = true;
      else this.#obey(flag === "-W" ? "-Wextra" : flag);
    }
  }

  #obey(flag: string): void {
    const match = FLAG.exec(flag);
    if (!match) throw new OptionError(`${quoteText(String(flag))} is no warning flag; those are -w and -WNAME`);
    const [, no = "", error = "", name, level] = match;
    const isOn = !no && level !== "0";
    if (error === "error") this.#allAreErrors = isOn;
    else if (!NAMES.has(name)) refuseSlip(`-W${no}${error}`, name);
    else {
      if (error) this.#errors.choose(name, isOn);
      if (!error || isOn) this.#given.choose(name, isOn);
    }
  }

  /** The policy after `#pragma GCC diagnostic WORD "FLAG"`. What it does not know changes nothing. */
  after(word: string, flag: string): WarningPolicy {
    const name = flag.replace(/^-W|=$/g, "");
    if (!NAMES.has(name)) return this;
    const added = word === "ignored"
      ? [`-Wno-${name}`]
      : word === "error"
      ? [`-Werror=${name}`]
      : [flag, `-Wno-error=${name}`];
    return new WarningPolicy([...this.flags.filter((old) => !added.includes(old)), ...added]);
  }

  /** A warning without a name is always given, unless all are turned off. */
  severityOf(name: WarningName | undefined): Severity {
    if (this.#isSilent || (name && !(this.#given.get(name) ?? LEVELS.default.includes(name)))) return "ignored";
    return (name && this.#errors.get(name)) ?? this.#allAreErrors ? "error" : "warning";
  }
}

/** GCC has hundreds more warnings, and a Makefile that asks for one must work. Only a slip for one of ours is refused. */
function refuseSlip(prefix: string, name: string): void {
  const meant = likelyName(`-W${name}`, [...NAMES, "error"].map((known) => `-W${known}`))?.slice(2);
  if (meant) throw new OptionError(`unknown warning ${quoteText(prefix + name)}; did you mean ${prefix}${meant}?`);
}
