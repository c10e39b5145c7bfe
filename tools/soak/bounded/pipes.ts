// Up to two writers and two readers on one pipe, under every schedule with two pre-emptions.
import { BoundedBuffer, type Pipe } from "../../../lib/kernel/io/pipe.ts";
import { concatBytes, equalBytes } from "../../../lib/support/bytes.ts";
import type { Task } from "../../../lib/threads/task.ts";
import { type Threads, threadsOf } from "../../../lib/threads/threads.ts";
import type { SoakPart } from "../part.ts";
import { demand, runToTheEnd, underEverySchedule } from "./proof.ts";

const CAPACITY = 4096;
const SIZES = [1, 3000, CAPACITY, CAPACITY + 1000];

export interface PipeCase {
  readonly writes: readonly number[];
  /** The size of each reader's buffer. */
  readonly reads: readonly number[];
  /** Whether each reader leaves after one read, and does not wait for the end. */
  readonly leavesEarly: boolean;
}

const CASES: readonly PipeCase[] = [
  ...SIZES.flatMap((size, index) => SIZES.slice(index).map((other) => [size, other]))
    .flatMap((writes) => [[2500], [2 * CAPACITY]].map((reads) => ({ writes, reads }))),
  ...SIZES.map((size) => ({ writes: [size], reads: [2500, 2 * CAPACITY] })),
  { writes: [3000, 3000], reads: [2500, 2 * CAPACITY] },
].flatMap((sizes) => [false, true].map((leavesEarly) => ({ ...sizes, leavesEarly })));

/** Gives the number of runs. */
export function provePipe(
  pipeCase: PipeCase,
  newPipe = (threads: Threads): Pipe => new BoundedBuffer(threads, "the pipe"),
): number {
  const { writes, reads, leavesEarly } = pipeCase;
  // A byte's top bit tells who wrote it.
  const messages = writes.map((length, writer) => Uint8Array.from({ length }, (_, at) => writer << 7 | at % 127));
  return underEverySchedule(JSON.stringify(pipeCase), (bare) => {
    const pipe = newPipe(threadsOf(bare.scheduler)), pieces: Uint8Array[] = [];
    let writers = writes.length, readers = reads.length;
    function* write(message: Uint8Array): Task {
      const source = { size: message.length, read: (at: number, length: number) => message.slice(at, at + length) };
      demand((yield* pipe.write(source)) === message.length, "a write gave another count than its size");
      if (--writers === 0) yield* pipe.closeWriteEnd();
    }
    function* read(size: number): Task {
      for (let count = 1; count > 0;) {
        let piece: Uint8Array = new Uint8Array();
        count = yield* pipe.read({ size, fill: (bytes) => pieces.push(piece = bytes.slice()) });
        demand(count === piece.length && count <= size && pipe.size <= CAPACITY, "a read gave a wrong count");
        demand(count > 0 || writers === 0, "the end came while there was a writer");
        if (leavesEarly) break;
      }
      if (--readers === 0) yield* pipe.closeReadEnd();
    }
    runToTheEnd(bare, [...messages.map(write), ...reads.map(read)]);
    judgeStream(concatBytes(pieces), messages, leavesEarly);
  });
}

/** It must be the messages, each in order and the short ones in one piece. Readers who leave early get the start. */
function judgeStream(stream: Uint8Array, messages: readonly Uint8Array[], isCut: boolean): void {
  const taken = messages.map(() => 0);
  for (let start = 0, end = 0; start < stream.length; start = end) {
    const writer = stream[start] >> 7, message = messages[writer];
    while (end < stream.length && stream[end] >> 7 === writer) end++;
    const expected = message.subarray(taken[writer], taken[writer] += end - start);
    demand(equalBytes(stream.subarray(start, end), expected), "bytes were changed, repeated or reordered");
    demand(
      message.length > CAPACITY || end === stream.length || end - start === message.length,
      "a short write was mixed",
    );
  }
  demand(isCut || messages.every(({ length }, writer) => taken[writer] === length), "bytes were lost");
}

export const pipeSchedules: SoakPart = {
  name: "pipe-schedules",
  defaultCount: CASES.length,
  run(seed) {
    provePipe(CASES[seed % CASES.length]);
    return 1;
  },
};
