// A look inside the kernel, between two slices of its run. Looking changes nothing.
import type { Kernel } from "../../lib/kernel/kernel.ts";
import type { FrameTable } from "../../lib/kernel/memory/frame_table.ts";
import type { Process } from "../../lib/kernel/process/process.ts";
import { figuresOf } from "../../lib/kernel/report.ts";
import { PAGE_SIZE } from "../../lib/machine/mmu.ts";
import { escapeText } from "../../lib/support/text.ts";
import type { FrameRow, Snapshot, ThreadRow } from "../shared/protocol.ts";

const MOST_PROCESSES = 64, MOST_FRAMES = 1024;

export function snapshotOf(kernel: Kernel): Snapshot {
  if (kernel.system === undefined) {
    return { stats: kernel.report().stats, processes: [], processCount: 0, frames: [], frameCount: 0, usedFrames: 0 };
  }
  const { paging, paging: { frames }, processes } = kernel.system, live = [...processes.live];
  const owned = new Map<number, number>();
  for (const tenancy of frames.tenancies) {
    if (tenancy !== undefined) owned.set(tenancy.owner.process.id, (owned.get(tenancy.owner.process.id) ?? 0) + 1);
  }
  return {
    stats: figuresOf(kernel.machine, paging),
    processes: live.slice(0, MOST_PROCESSES).map((process) => ({
      id: process.id,
      parent: process.parent,
      name: escapeText(process.name),
      userTicks: process.stats.userTicks,
      pageFaults: process.stats.pageFaults,
      frames: owned.get(process.id) ?? 0,
      threads: threadsOf(process, live),
    })),
    processCount: live.length,
    frames: Array.from({ length: Math.min(frames.count, MOST_FRAMES) }, (_, frame) => frameRow(frames, frame)),
    frameCount: frames.count,
    usedFrames: frames.used,
  };
}

function threadsOf({ threads }: Process, all: readonly Process[]): ThreadRow[] {
  return [...threads].map(({ id, state, waitingFor, wantedLock }) => {
    if (state !== "waiting") return { id, state: state === "running" ? state : "ready" };
    const holder = wantedLock &&
      all.flatMap(({ threads }) => [...threads]).find(({ heldLocks }) => heldLocks.includes(wantedLock));
    return { id, state, waitingFor: escapeText(waitingFor) + (holder ? `, which thread ${holder.id} holds` : "") };
  });
}

function frameRow(frames: FrameTable, frame: number): FrameRow | undefined {
  if (frames.tenancies[frame] === undefined) return undefined;
  const { process, page } = frames.pageIn(frame);
  return {
    process,
    address: page * PAGE_SIZE,
    isDirty: frames.isDirty(frame),
    isReferenced: frames.isReferenced(frame),
  };
}
