// Little-endian words. A DataView for each 128-byte sector would cost more than the work done on it.

export function getWord(bytes: Uint8Array, offset: number): number {
  return (bytes[offset] | bytes[offset + 1] << 8 | bytes[offset + 2] << 16 | bytes[offset + 3] << 24) >>> 0;
}

export function setWord(bytes: Uint8Array, offset: number, word: number): void {
  bytes[offset] = word;
  bytes[offset + 1] = word >>> 8;
  bytes[offset + 2] = word >>> 16;
  bytes[offset + 3] = word >>> 24;
}

export function getWords(bytes: Uint8Array, offset: number, count: number): number[] {
  const words = [];
  for (let index = 0; index < count; index++) words.push(getWord(bytes, offset + 4 * index));
  return words;
}

export function setWords(bytes: Uint8Array, offset: number, words: readonly number[]): void {
  for (let index = 0; index < words.length; index++) setWord(bytes, offset + 4 * index, words[index]);
}
