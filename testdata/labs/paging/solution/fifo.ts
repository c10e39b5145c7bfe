import type { ReplacementPolicy } from "nachos";

export default function fifo(): ReplacementPolicy {
  const queue: number[] = [];
  return {
    loaded(frame: number): void {
      queue.push(frame);
    },

    freed(frame: number): void {
      queue.splice(queue.indexOf(frame), 1);
    },

    victim(): number {
      return queue[0];
    },
  };
}
