import config from "../../deno.json" with { type: "json" };

export const VERSION: string = config.version;

/** The C sources are imported as text, which an older Deno cannot do. A bundle has them inside, and runs on any. */
const OLDEST_DENO = "2.8";

/** Why this Deno cannot run Nachos from its source, if it cannot. */
export function denoIsTooOld(version: string): string | undefined {
  const [[major, minor], [leastMajor, leastMinor]] = [version, OLDEST_DENO].map((text) => text.split(".").map(Number));
  if (major > leastMajor || (major === leastMajor && minor >= leastMinor)) return undefined;
  return `Deno ${OLDEST_DENO} or later is needed, and this is ${version}; run deno upgrade`;
}
