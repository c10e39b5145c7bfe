// A classic name is up to nine bytes of anything: "/test1" and "../test/h" are plain names in the one directory.

import { decodeValidText } from "../../support/text.ts";
import type { ClassicEntry } from "./layout.ts";

/** What is left of a name when it is read as a path from the root. */
export function pathComponents(name: string): string[] {
  const components: string[] = [];
  for (const component of name.split("/")) {
    if (component === "..") components.pop();
    else if (component !== "" && component !== ".") components.push(component);
  }
  return components;
}

/** The name in plain ASCII that is safe in any path: "%2Ftest1". */
export function spellOut(rawName: Uint8Array): string {
  const spell = (byte: number): string => {
    const character = String.fromCharCode(byte);
    return /\w/.test(character) ? character : "%" + byte.toString(16).toUpperCase().padStart(2, "0");
  };
  return Array.from(rawName, spell).join("") || spell(0);
}

/**
 * A name that can be typed, and that no other entry has. It is the stored one, unless that is not UTF-8 (the original
 * cuts names in the middle of a character), would mean the root, or is `taken`.
 */
export function nameOf({ rawName, slot }: ClassicEntry, taken: (name: string) => boolean): string {
  const text = decodeValidText(rawName);
  let name = text !== undefined && pathComponents(text).length > 0 ? text : spellOut(rawName);
  while (taken(name)) name += `~${slot}`;
  return name;
}

/** The file with exactly this name, or else one whose name means the same as a path. Plain names come first. */
export function findByName<File extends { name: string }>(files: readonly File[], path: string): File | undefined {
  const meaning = pathComponents(path).join("/");
  return files.find(({ name }) => name === path) ?? files.find(({ name }) => name === meaning) ??
    files.find(({ name }) => pathComponents(name).join("/") === meaning);
}
