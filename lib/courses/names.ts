// Courses spell one call in many ways: PrintInt, print_int, system_call_PrintInt. All of those have one key.

const PREFIX = /^(systemcall|syscallwrapper|syscall|sys|sc|nachos|user|my|do)/;
const SUFFIX = /(syscall|wrapper|call)$/;

/** In lower case, without underscores. */
export function keyOf(name: string): string {
  return name.toLowerCase().replaceAll("_", "");
}

/** The key, and then what is left of it as prefixes and suffixes come off. `ownPrefix` is one that a course made up. */
export function keysOf(name: string, ownPrefix = ""): string[] {
  const keys = [keyOf(name)];
  if (ownPrefix !== "" && keys[0].startsWith(ownPrefix)) keys.push(keys[0].slice(ownPrefix.length));
  for (const affix of [PREFIX, PREFIX, SUFFIX]) {
    const last = keys[keys.length - 1];
    if (affix.test(last)) keys.push(last.replace(affix, ""));
  }
  return keys;
}

/** Each verb with each noun, in either order: `pairs("make", "dir")` is "makedir dirmake". */
export function pairs(verbs: string, nouns: string): string {
  return verbs.split(" ").flatMap((verb) => nouns.split(" ").flatMap((noun) => [verb + noun, noun + verb])).join(" ");
}
