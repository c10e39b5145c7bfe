// A look inside the kernel, between two slices of its run. Looking changes nothing.
import type { Kernel } from "../../lib/kernel/kernel.ts";
import type { FrameTable } from "../../lib/kernel/memory/frame_table.ts";
import type { Process } from "../../lib/kernel/process/process.ts";
import { figuresOf } from "../../lib/kernel/report.ts";
import { PAGE_SIZE } from "../../lib/machine/mmu.ts";
import { escapeText } from "../../lib/support/text.ts";
import type { FrameRow, Snapshot, ThreadRow } from "../shared/protocol.ts";

const MOST_PROCESSES = 64, MOST_FRAMES = 1024;

/** By thread. A deadlock wakes every thread to end it, so a debugger that stands there has noted their waits. */
export type Waits = ReadonlyMap<number, string>;

export function snapshotOf(kernel: Kernel, waits?: Waits): Snapshot {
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
      frames: owned.get(process.id) ?? 0,
      threads: threadsOf(process, live, waits),
    })),
    processCount: live.length,
    frames: Array.from({ length: Math.min(frames.count, MOST_FRAMES) }, (_, frame) => frameRow(frames, frame)),
    frameCount: frames.count,
    usedFrames: frames.used,
  };
}

function threadsOf({ threads }: Process, all: readonly Process[], waits: Waits | undefined): ThreadRow[] {
  return [...threads].map(({ id, state, waitingFor, wantedLock }) => {
    if (waits?.has(id)) return { id, state: "waiting", waitingFor: escapeText(waits.get(id)!) };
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
