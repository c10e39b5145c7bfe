/** The unit of every disk, in bytes. */
export const SECTOR_SIZE = 128;

const SLAB_SIZE = 64 * SECTOR_SIZE;
let slab = new ArrayBuffer(0);
let slabUsed = 0;

/**
 * Zeroed room for some sectors. An ArrayBuffer of its own would cost twenty times what a view does, and an operation
 * needs dozens, so small ones are cut from a slab. No part of a slab is given out twice.
 */
export function newSectors(count = 1): Uint8Array {
  const size = count * SECTOR_SIZE;
  if (size > SLAB_SIZE / 4) return new Uint8Array(size);
  if (slabUsed + size > slab.byteLength) [slab, slabUsed] = [new ArrayBuffer(SLAB_SIZE), 0];
  slabUsed += size;
  return new Uint8Array(slab, slabUsed - size, size);
}

export function copyOfSector(bytes: Uint8Array): Uint8Array {
  const copy = newSectors();
  copy.set(bytes);
  return copy;
}

/** Part of `sectors`, in a buffer that shows nothing else. It is a copy, unless `sectors` is just that already. */
export function excerpt(sectors: Uint8Array, start: number, length: number): Uint8Array {
  return length === sectors.buffer.byteLength ? sectors : sectors.slice(start, start + length);
}
