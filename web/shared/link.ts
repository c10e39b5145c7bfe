// A C program and its settings, as the fragment of a link. A link is anybody's: it can hold C and nothing else.
import { OptionError } from "../../lib/support/errors.ts";
import { decodeText, encodeText, quoteText } from "../../lib/support/text.ts";
import { Refusal } from "./messages.ts";
import type { Sources } from "./protocol.ts";
import { checkedSettings, type Settings } from "./settings.ts";

export interface Shared {
  readonly name: string;
  readonly files: Sources;
  readonly settings: Settings;
}

export const LINK_PREFIX = "#c=";
const MOST_BYTES = 512 * 1024, MOST_FILES = 64, LONGEST_NAME = 60;
const LIMIT = "a link holds at most 64 files and 512 KiB";

export function isCName(name: string): boolean {
  return /^[^\p{C}/\\:]{1,100}\.[chS]$/u.test(name);
}

export async function fragmentOf({ name, files, settings }: Shared): Promise<string> {
  const bytes = encodeText(JSON.stringify({ name, files, settings }));
  if (bytes.length > MOST_BYTES || Object.keys(files).length > MOST_FILES) throw new Refusal(LIMIT);
  const packed = await through(new CompressionStream("deflate"), bytes);
  const base64 = btoa(Array.from(packed, (byte) => String.fromCharCode(byte)).join(""));
  return LINK_PREFIX + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

export async function sharedIn(fragment: string): Promise<Shared> {
  try {
    const binary = atob(fragment.slice(LINK_PREFIX.length).replaceAll("-", "+").replaceAll("_", "/"));
    const packed = Uint8Array.from(binary, (character) => character.charCodeAt(0));
    const { name, files, settings } = JSON.parse(decodeText(await through(new DecompressionStream("deflate"), packed)));
    const entries = Object.entries(files);
    if (entries.length > MOST_FILES) throw new Refusal(LIMIT);
    for (const [file, text] of entries) {
      if (isCName(file) && typeof text === "string") continue;
      throw new Refusal(`a link holds only C and assembly, and not ${quoteText(file.slice(0, LONGEST_NAME))}`);
    }
    if (entries.length === 0) throw new Refusal("it holds no program");
    return { name: name.replace(/\p{C}/gu, "").slice(0, LONGEST_NAME), files, settings: checkedSettings(settings) };
  } catch (error) {
    const isKnown = error instanceof Refusal || error instanceof OptionError;
    throw new Refusal(`The link cannot be opened: ${isKnown ? error.message : "it is damaged or cut off"}.`);
  }
}

/** Stops as soon as there is too much, since a short link can unpack to gigabytes. */
async function through(filter: CompressionStream | DecompressionStream, bytes: Uint8Array): Promise<Uint8Array> {
  const reader = new Blob([bytes.slice()]).stream().pipeThrough(filter).getReader();
  const all = new Uint8Array(MOST_BYTES);
  for (let length = 0;;) {
    const { done, value } = await reader.read();
    if (done) return all.subarray(0, length);
    if (length + value.length > MOST_BYTES) {
      await reader.cancel();
      throw new Refusal(LIMIT);
    }
    all.set(value, length);
    length += value.length;
  }
}
