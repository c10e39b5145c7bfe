// A switch on an enum that forgets one of its values, or has a case for a value that it lacks.

import type { Subject } from "./walk.ts";

/** No more are named. */
const MOST_NAMED = 3;

export function checkSwitches({ statements, warn }: Subject): void {
  for (const statement of statements) {
    if (statement.kind !== "switch") continue;
    const { type, at, kind } = statement.value;
    if (type.kind !== "integer" || !type.enumeration || kind === "binary" || kind === "constant") continue;
    const values = new Set(type.enumeration.values.values());
    const stray = statement.cases.find(({ value }) => !values.has(Number(value)));
    if (stray) {
      warn(`the enum has no value ${stray.value}; is this the case of another enum?`, stray.label.at!, "switch");
    }
    const handled = new Set(statement.cases.map(({ value }) => Number(value)));
    const missing = [...type.enumeration.values].filter(([, value]) => !handled.has(value)).map(([name]) =>
      `'${name}'`
    );
    if (missing.length === 0 || statement.otherwise.name === "default") continue;
    const more = missing.length > MOST_NAMED ? ` and ${missing.length - MOST_NAMED} more` : "";
    warn(
      `this switch has no case for ${missing.slice(0, MOST_NAMED).join(", ")}${more}; add that, or a 'default'`,
      at,
      "switch",
    );
  }
}
