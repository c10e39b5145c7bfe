// A folder from outside, as a program or as work on a lab.
import { MARKER, textOf } from "../../lib/lab/read_lab.ts";
import { describeSize } from "../../lib/support/bytes.ts";
import { decodeUtf16, decodeValidText, escapeText } from "../../lib/support/text.ts";
import { isCName } from "../shared/link.ts";
import { Refusal } from "../shared/messages.ts";
import type { Sources } from "../shared/protocol.ts";
import { isSource } from "../shared/sources.ts";
import { startLab } from "./labs.ts";

type Entries = readonly (readonly [path: string, bytes: Uint8Array])[];

const MOST_BYTES = 2 * 1024 * 1024;

/** Text in an unknown encoding is refused, since a guess would damage it. */
export function readSources(entries: Entries): Sources {
  let total = 0;
  return Object.fromEntries(entries.map(([path, bytes]) => {
    if ((total += bytes.length) > MOST_BYTES) {
      throw new Refusal(`${escapeText(path)}: is too large: sources have at most ${describeSize(MOST_BYTES)}`);
    }
    const text = decodeUtf16(bytes) ?? decodeValidText(bytes);
    if (text === undefined || text.includes("\0")) {
      throw new Refusal(`${escapeText(path)}: is not text in UTF-8 or UTF-16`);
    }
    return [path, text];
  }));
}

export async function readWork(name: string, entries: Entries): Promise<{ files: Sources; lab?: string }> {
  const marker = entries.find(([path]) => path.split("/").at(-1) === MARKER);
  const root = marker?.[0].slice(0, -MARKER.length) ?? commonFolder(entries.map(([path]) => path));
  const sources = entries.filter(([path]) => path.startsWith(root) && isSource(path))
    .map(([path, bytes]) => [path.slice(root.length), bytes] as const);
  if (sources.length === 0) throw new Refusal(`${escapeText(name)} has no sources`);
  if (marker === undefined) {
    if (sources.every(([path]) => isCName(path.replaceAll("/", "_")))) return { files: readSources(sources) };
    throw new Refusal(`${escapeText(name)} has no ${MARKER}; nachos lab new makes such folders`);
  }
  const lab = labIn(marker), fresh = Object.entries(await startLab(lab));
  const order = (path: string): number => fresh.findIndex(([other]) => other === path) >>> 0;
  const own = readSources(sources.sort(([a], [b]) => order(a) - order(b)));
  return { lab, files: { ...Object.fromEntries(fresh.filter(([path]) => !isSource(path))), ...own } };
}

function commonFolder(paths: readonly string[]): string {
  const folder = paths[0]?.match(/^[^/]*\//)?.[0] ?? "";
  return paths.every((path) => path.startsWith(folder)) ? folder : "";
}

function labIn([path, bytes]: Entries[number]): string {
  try {
    const lab = JSON.parse(textOf({ bytes }, "bytes")!)?.lab;
    if (typeof lab === "string") return lab;
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
  }
  throw new Refusal(`${escapeText(path)}: must be like { "lab": "filesys" }`);
}
