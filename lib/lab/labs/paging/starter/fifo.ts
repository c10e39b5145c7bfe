import type { Frames, ReplacementPolicy } from "nachos";

/** This evicts at random. Make it evict the page that came first. */
export default function fifo(frames: Frames): ReplacementPolicy {
  return {
    loaded(frame: number): void {},

    freed(frame: number): void {},

    victim(): number {
      return frames.random(frames.count);
    },
  };
}
