// What the calls remember of each process.
import { type CallingProcess, SystemError, type Task, type Threads } from "nachos";
import { DescriptorTable } from "./descriptors.ts";
import { ConsoleStream } from "./stream.ts";

export class Processes {
  readonly #tables = new Map<number, DescriptorTable>();

  constructor(readonly threads: Threads) {}

  descriptorsOf(id: number): DescriptorTable {
    return this.#tables.get(id)!;
  }

  /** It has been made, and has not yet run. One that the host starts gets the console; the others inherit. */
  started({ id, parent }: CallingProcess): void {
    const table = new DescriptorTable();
    for (const channel of parent === 0 ? [0, 1, 2] : []) table.add(new ConsoleStream(channel));
    this.#tables.set(id, table);
  }

  /** Its last thread is leaving, however it ended. The status is null if the machine is stopping. */
  *ended(process: CallingProcess, status: number | null): Task {}

  *join(parent: CallingProcess, child: number): Task<number> {
    throw new SystemError("ENOSYS", "Join is not written yet");
  }
}
