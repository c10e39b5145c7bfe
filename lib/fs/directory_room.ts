/** How many bytes are free in each block of one directory. */
export class DirectoryRoom {
  protected readonly free: number[] = [];

  set(block: number, bytes: number): void {
    this.free[block] = bytes;
  }

  /** Forgets the blocks from `length` on. */
  cut(length: number): void {
    this.free.length = length;
  }

  /** The first block that can take so many bytes, or else the one after the last. */
  firstWith(bytes: number, from = 0): number {
    let block = from;
    while (block < this.free.length && this.free[block] < bytes) block++;
    return block;
  }
}
