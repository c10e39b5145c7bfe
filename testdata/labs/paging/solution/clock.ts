import type { Frames, ReplacementPolicy } from "nachos";

export default function clock(frames: Frames): ReplacementPolicy {
  let hand = 0;
  return {
    victim(): number {
      while (frames.clearReferenced(hand)) hand = (hand + 1) % frames.count;
      const frame = hand;
      hand = (hand + 1) % frames.count;
      return frame;
    },
  };
}
