import type { Frames, ReplacementPolicy } from "nachos";

/** Do better than the clock. */
export default function own(frames: Frames): ReplacementPolicy {
  return {
    loaded(frame: number): void {},

    freed(frame: number): void {},

    victim(): number {
      throw new Error("victim is not written yet");
    },
  };
}
