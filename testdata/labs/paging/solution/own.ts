import type { Frames, ReplacementPolicy } from "nachos";

/** A page's score is how often it was seen in use, and fades. The victim is the lowest, give or take some chance. */
export default function own(frames: Frames): ReplacementPolicy {
  const scores: number[] = [];
  return {
    loaded(frame: number): void {
      scores[frame] = 0;
    },

    victim(): number {
      let best = 0, bestCost = Infinity;
      for (let frame = 0; frame < frames.count; frame++) {
        const isUsed = frames.clearReferenced(frame);
        scores[frame] = scores[frame] * 0.97 + (isUsed ? 1 : 0);
        const cost = scores[frame] + (isUsed ? 100 : 0) + (frames.isDirty(frame) ? 1 : 0) + frames.random(100) / 50;
        if (cost < bestCost) [best, bestCost] = [frame, cost];
      }
      return best;
    },
  };
}
