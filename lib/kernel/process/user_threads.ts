// The registers and the stack that a new thread begins with.
import { A0, A1, GP, RA, SP } from "../../machine/context.ts";
import { refusal } from "../../support/errno.ts";
import { hex } from "../../support/text.ts";
import type { Task } from "../../threads/task.ts";
import { ARGUMENTS_START, stackTop } from "../memory/address_map.ts";
import { type Process, UserThread } from "./process.ts";

const MAX_THREADS_PER_PROCESS = 64;
/** The calling convention lets a function store its four argument registers just above the stack pointer. */
const ARGUMENT_SLOTS_BYTES = 16;

/** A forked thread's function returns to this address, which no process has. The fault is its ThreadExit(0). */
export const THREAD_RETURN_ADDRESS = 0x7ffffff0;

/** It starts at the program's entry, on the first stack. */
export function firstThread(process: Process, argc: number, life: Task): UserThread {
  const thread = new UserThread(process, 0, life), { registers } = thread.context;
  thread.context.jumpTo(process.program.executable.entry);
  registers[SP] = stackTop(0) - ARGUMENT_SLOTS_BYTES;
  registers[A0] = argc;
  registers[A1] = ARGUMENTS_START;
  return thread;
}

/** It calls a function, on a new stack. */
export function furtherThread(
  { process, context }: UserThread,
  entry: number,
  argument: number,
  life: Task,
): UserThread {
  process.memory.checkReadable(entry, 4);
  if (entry % 4 !== 0) throw refusal("EFAULT", `bad address: ${hex(entry)} is not the start of an instruction`);
  if (process.threads.size >= MAX_THREADS_PER_PROCESS) {
    throw refusal("EAGAIN", `too many threads: a process may have ${MAX_THREADS_PER_PROCESS}`);
  }
  process.unjoinedThreads.checkRoom();
  const thread = new UserThread(process, process.space.addStack(), life), { registers } = thread.context;
  thread.isForked = true;
  thread.context.jumpTo(entry);
  registers[SP] = stackTop(thread.stack) - ARGUMENT_SLOTS_BYTES;
  registers[A0] = argument;
  registers[GP] = context.registers[GP];
  registers[RA] = THREAD_RETURN_ADDRESS;
  return thread;
}

/** It returns 0 from the call that the original is making. */
export function copyOfThread(original: UserThread, process: Process, life: Task): UserThread {
  const thread = new UserThread(process, original.stack, life);
  thread.isForked = original.isForked;
  thread.priority = original.priority;
  thread.context.copyFrom(original.context);
  thread.context.completeCall(0);
  return thread;
}
