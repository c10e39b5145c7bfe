// What only an operating system's debugger can show: threads across processes, descriptors and pages.
import { callEvent } from "../../kernel/calls/describe.ts";
import { FileStream } from "../../kernel/io/file_stream.ts";
import { ARGUMENTS_START } from "../../kernel/memory/address_map.ts";
import { extentsOf } from "../../exe/executable.ts";
import { A0, V0 } from "../../machine/context.ts";
import { DIRTY, PAGE_COUNT, PAGE_SHIFT, PAGE_SIZE, REFERENCED, VALID, WRITABLE } from "../../machine/mmu.ts";
import { type BacktraceFrame, plainFrame } from "../stack/backtrace.ts";
import { framesOf, registersOf } from "../stack/frames.ts";
import { type Recording, waitOf } from "./recording.ts";
import type { Subject } from "./subject.ts";

/** A thread of any process. */
export interface DebugThread {
  /** As traces number it. */
  id: number;
  /** Its process's id. */
  process: number;
  /** The name that its process was started by. */
  program: string;
  /** Whether it has the CPU, could use it, or sleeps. */
  state: "running" | "ready" | "waiting";
  /** For one that sleeps. */
  waitingFor?: string;
  /** Its innermost call in the program's own sources, or else its innermost. */
  frame: BacktraceFrame;
}

/** An open descriptor. */
export interface DebugDescriptor {
  /** Its number. */
  descriptor: number;
  /** What it leads to. */
  description: string;
  /** For a file: the path that it was opened by. */
  path?: string;
  /** For a file: where the next transfer starts. */
  position?: number;
}

/** A page that is in a frame or in swap. */
export interface DebugPage {
  /** Its first address. */
  address: number;
  /** What it holds: "code", "data", "heap", "stack" and so on. */
  region: string;
  /** Undefined if it is only in swap. */
  frame?: number;
  /** The letters of the page table's bits that are set: w(ritable), r(eferenced) and d(irty). */
  bits: string;
}

export function describeThreads(recording: Recording): DebugThread[] {
  const threads = recording.threads();
  return threads.map((thread): DebugThread => {
    const { id, live, live: { process } } = thread;
    const waitingFor = recording.waits
      ? recording.waits.get(id)
      : live.state === "waiting"
      ? waitOf(live, threads)
      : undefined;
    const state = waitingFor !== undefined ? "waiting" : live.state === "running" ? "running" : "ready";
    const frames = [...framesOf(thread)];
    const level = Math.max(0, frames.findIndex(({ source }) => source?.file.isLibrary === false));
    const frame = plainFrame(frames[level], level);
    return {
      id,
      process: process.id,
      program: process.name,
      state,
      ...waitingFor !== undefined && { waitingFor },
      frame,
    };
  }).sort((a, b) => a.id - b.id);
}

export function describeDescriptors({ live }: Subject): DebugDescriptor[] {
  return live.process.descriptors.entries.flatMap((entry, descriptor) => {
    if (entry === undefined) return [];
    const { stream, stream: { description } } = entry;
    return [{
      descriptor,
      description,
      ...stream instanceof FileStream && { path: stream.path, position: stream.position },
    }];
  });
}

export function describePages({ live: { process: { space, program } } }: Subject): DebugPage[] {
  const extents = extentsOf(program.executable.segments);
  const regionAt = (start: number): string => {
    const names = extents.filter(({ address, size }) => address < start + PAGE_SIZE && start < address + size);
    if (names.length > 0) return names.map(({ name }) => name).join(", ");
    return start < space.map.heapEnd ? "heap" : start < ARGUMENTS_START ? "stack" : "arguments";
  };
  const pages: DebugPage[] = [];
  for (let page = 0; page < PAGE_COUNT; page++) {
    const entry = space.pageTable.get(page), address = page * PAGE_SIZE;
    if (entry & VALID) {
      const bits = [WRITABLE, REFERENCED, DIRTY].map((bit, index) => entry & bit ? "wrd"[index] : "").join("");
      pages.push({ address, region: regionAt(address), frame: entry >>> PAGE_SHIFT, bits });
    } else if (space.isInSwap(page)) pages.push({ address, region: regionAt(address), bits: "" });
  }
  return pages;
}

/** The system call that a thread is about to make. */
export function pendingCall(
  { live: { process, context } }: Subject,
  { kernel }: Recording,
): { name: string; text: string } {
  const registers = registersOf(context), number = registers[V0];
  const entry = kernel.system!.calls.find(process.numbering, number);
  return entry
    ? callEvent(process, entry, number, registers.slice(A0, A0 + 4))
    : { name: `call${number}`, text: `call${number}()` };
}
