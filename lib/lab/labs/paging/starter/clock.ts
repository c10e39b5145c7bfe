import type { Frames, ReplacementPolicy } from "nachos";

/** This evicts at random. Make it the clock. */
export default function clock(frames: Frames): ReplacementPolicy {
  return {
    loaded(frame: number): void {},

    freed(frame: number): void {},

    victim(): number {
      return frames.random(frames.count);
    },
  };
}
