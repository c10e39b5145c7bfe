// Guests' names and data are untrusted bytes. These helpers turn them into text that is safe to show.

const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/** The host's codecs are slow to start, so names and other ASCII up to this length are done here. */
const SHORT = 32;

export function encodeText(text: string): Uint8Array {
  if (text.length > SHORT) return encoder.encode(text);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) {
    if ((bytes[index] = Math.min(text.charCodeAt(index), 0x80)) === 0x80) return encoder.encode(text);
  }
  return bytes;
}

/** Bytes that are not UTF-8 become U+FFFD. A byte-order mark is kept. */
export function decodeText(bytes: Uint8Array): string {
  if (bytes.length > SHORT) return decoder.decode(bytes);
  let text = "";
  for (let index = 0; index < bytes.length; index++) {
    if (bytes[index] >= 0x80) return decoder.decode(bytes);
    text += String.fromCharCode(bytes[index]);
  }
  return text;
}

/** The text, or undefined if the bytes are not UTF-8. */
export function decodeValidText(bytes: Uint8Array): string | undefined {
  // A decoder that throws is too slow for the millions of bad names that a damaged disk can hold.
  const text = decodeText(bytes);
  if (!text.includes("\ufffd")) return text;
  const again = encodeText(text);
  return again.length === bytes.length && again.every((byte, index) => byte === bytes[index]) ? text : undefined;
}

const NAMED_ESCAPES: Readonly<Record<string, string>> = { "\n": "\\n", "\r": "\\r", "\t": "\\t", "\\": "\\\\" };

/** Escapes backslashes, and whatever could move a terminal's cursor or reorder a line. */
export function escapeText(text: string): string {
  return text.replace(/[\\\p{Cc}\p{Zl}\p{Zp}\u202a-\u202e\u2066-\u2069\ufeff\ufffe\uffff]/gu, (character) => {
    const code = character.charCodeAt(0);
    return NAMED_ESCAPES[character] ?? (code < 0x100 ? "\\x" : "\\u") + code.toString(16).padStart(2, "0");
  });
}

/** Escaped, between double quotes. */
export function quoteText(text: string): string {
  return `"${escapeText(text).replaceAll('"', '\\"')}"`;
}

/** A 32-bit word as 0x and eight digits. */
export function hex(word: number): string {
  return "0x" + (word >>> 0).toString(16).padStart(8, "0");
}

/** "1 file", "2 files". */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${count} ${count === 1 ? noun : plural}`;
}

/** Windows tools save UTF-16 with a byte-order mark. Undefined for bytes that have none. */
export function decodeUtf16(bytes: Uint8Array): string | undefined {
  const mark = bytes[0] << 8 | bytes[1];
  if (mark !== 0xfffe && mark !== 0xfeff) return undefined;
  return new TextDecoder(mark === 0xfffe ? "utf-16le" : "utf-16be").decode(bytes);
}
