import type { Pipe, Threads } from "nachos";
import { BoundedBuffer } from "../../../../lib/kernel/io/pipe.ts";

export default (threads: Threads, name: string): Pipe => new BoundedBuffer(threads, name);
