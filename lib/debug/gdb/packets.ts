// The framing of GDB's remote protocol: "$", the text, "#", and two digits of checksum. Each is answered by "+" or "-".
// A byte 3 between packets is Ctrl-C. Text here holds one byte in each character.

export type Received =
  | { readonly kind: "packet"; readonly text: string }
  /** Its checksum is wrong, so it is to be sent again. */
  | { readonly kind: "garbled" }
  | { readonly kind: "too-long" }
  /** GDB asks for our last packet again. */
  | { readonly kind: "again" }
  | { readonly kind: "interrupt" };

export const LONGEST_PACKET = 0x4000;

export function toHex(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

/** Undefined unless the text is pairs of hexadecimal digits. */
export function fromHex(text: string): Uint8Array | undefined {
  if (!/^([\da-f]{2})*$/i.test(text)) return undefined;
  return Uint8Array.from(text.match(/../g) ?? [], (pair) => parseInt(pair, 16));
}

export function bytesAsText(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
}

export function textAsBytes(text: string): Uint8Array {
  return Uint8Array.from(text, (character) => character.charCodeAt(0));
}

function checksum(text: string): string {
  return toHex(Uint8Array.of(textAsBytes(text).reduce((sum, byte) => sum + byte, 0)));
}

export function framed(text: string): string {
  const escaped = text.replace(/[$#}*]/g, (character) => `}${String.fromCharCode(character.charCodeAt(0) ^ 0x20)}`);
  return `$${escaped}#${checksum(escaped)}`;
}

/** Takes bytes in pieces of any size. */
export class PacketReader {
  /** Undefined between packets. */
  #text: string | undefined;
  /** Undefined before the "#". */
  #digits: string | undefined;

  *read(bytes: Uint8Array): Iterable<Received> {
    for (const character of bytesAsText(bytes)) {
      if (character === "$") [this.#text, this.#digits] = ["", undefined];
      else if (this.#text === undefined) {
        if (character === "\x03") yield { kind: "interrupt" };
        else if (character === "-") yield { kind: "again" };
      } else if (this.#digits !== undefined) {
        if ((this.#digits += character).length === 2) yield this.#finish(this.#text, this.#digits);
      } else if (character === "#") this.#digits = "";
      else if (this.#text.length <= LONGEST_PACKET) this.#text += character;
    }
  }

  #finish(text: string, digits: string): Received {
    this.#text = undefined;
    if (text.length > LONGEST_PACKET) return { kind: "too-long" };
    return digits.toLowerCase() === checksum(text) ? { kind: "packet", text } : { kind: "garbled" };
  }
}
