// The kernel's only way into a process's memory. Every address comes from the guest, so every range is checked whole
// before a byte moves.
import type { Access } from "../../machine/access.ts";
import { mapRead, mapWrite, OFFSET_MASK, PAGE_SIZE } from "../../machine/mmu.ts";
import { concatBytes, viewOf, wordsToBytes } from "../../support/bytes.ts";
import { refusal } from "../../support/errno.ts";
import { decodeValidText, hex } from "../../support/text.ts";
import type { AddressSpace } from "./address_space.ts";

export class UserMemory {
  readonly #space: AddressSpace;
  readonly #onCopy: (access: Access) => void;

  constructor(space: AddressSpace, onCopy: (access: Access) => void) {
    this.#onCopy = onCopy;
    this.#space = space;
  }

  checkReadable(address: number, length: number): void {
    if (length < 0) throw refusal("EINVAL", "negative size");
    // Address 0 holds the start code, so only the kernel can tell that this is a null pointer.
    if (address === 0) throw refusal("EFAULT", "null pointer");
    if (length > 0 && !this.#space.map.isMapped(address, length)) {
      const what = length === 1 ? hex(address) : `${length} bytes at ${hex(address)}`;
      throw refusal("EFAULT", `bad address: the process does not have ${what}`);
    }
  }

  checkWritable(address: number, length: number): void {
    this.checkReadable(address, length);
    if (this.#space.map.touchesReadOnly(address, length)) {
      throw refusal("EFAULT", `bad address: ${hex(address)} is read-only`);
    }
  }

  read(address: number, length: number): Uint8Array {
    this.checkReadable(address, length);
    this.#onCopy({ address, size: length, isWrite: false });
    const bytes = new Uint8Array(length);
    for (let done = 0; done < length;) {
      const part = this.#restOfPage(address + done, length - done, false);
      bytes.set(part, done);
      done += part.length;
    }
    return bytes;
  }

  write(address: number, bytes: Uint8Array): void {
    this.checkWritable(address, bytes.length);
    this.#onCopy({ address, size: bytes.length, isWrite: true });
    for (let done = 0; done < bytes.length;) {
      const part = this.#restOfPage(address + done, bytes.length - done, true);
      part.set(bytes.subarray(done, done += part.length));
    }
  }

  readWords(address: number, count: number): number[] {
    const view = viewOf(this.read(address, 4 * count));
    return Array.from({ length: count }, (_, index) => view.getInt32(4 * index, true));
  }

  writeWords(address: number, words: readonly number[]): void {
    this.write(address, wordsToBytes(words));
  }

  /** The bytes before the NUL, or undefined if there are more than `limit`. */
  readTerminated(address: number, limit: number): Uint8Array | undefined {
    const parts: Uint8Array[] = [];
    for (let done = 0; done <= limit;) {
      this.checkReadable(address + done, 1);
      const part = this.#restOfPage(address + done, limit + 1 - done, false);
      const nul = part.indexOf(0);
      if (nul >= 0) {
        this.#onCopy({ address, size: done + nul + 1, isWrite: false });
        return concatBytes([...parts, part.subarray(0, nul)]);
      }
      parts.push(part.slice()); // a copy, as the next page may take this frame
      done += part.length;
    }
    return undefined;
  }

  /** A path or a name. */
  readText(address: number): string {
    const bytes = this.readTerminated(address, MAX_PATH_BYTES);
    if (bytes === undefined) throw refusal("ENAMETOOLONG", `path longer than ${MAX_PATH_BYTES} bytes`);
    return nameFrom(bytes);
  }

  /** As much of a range as the process has, without paging anything in. For traces. */
  peek(address: number, length: number): Uint8Array {
    const parts: Uint8Array[] = [];
    for (let at = address; at < address + length && this.#space.map.isMapped(at, 1); at = (at | OFFSET_MASK) + 1) {
      const offset = at & OFFSET_MASK;
      parts.push(this.#space.peekPage((at - offset) / PAGE_SIZE).subarray(offset, offset + address + length - at));
    }
    return concatBytes(parts);
  }

  /** A view of the frame, from a checked address on. It is good only until the next page fault. */
  #restOfPage(address: number, limit: number, writing: boolean): Uint8Array {
    const { pageTable, paging } = this.#space;
    const map = writing ? mapWrite : mapRead;
    if (map(pageTable, address) < 0 && !this.#space.handleFault(address, writing)) {
      throw new Error(`the checked address ${hex(address)} cannot be paged in`);
    }
    const start = map(pageTable, address);
    return paging.physical.bytes.subarray(start, Math.min(start + limit, (start | OFFSET_MASK) + 1));
  }
}

const MAX_PATH_BYTES = 4096;

/** Names are UTF-8. Other bytes are refused, since mending them could make two names one. */
export function nameFrom(bytes: Uint8Array): string {
  const text = decodeValidText(bytes);
  if (text === undefined) throw refusal("EINVAL", "the name is not UTF-8");
  return text;
}
