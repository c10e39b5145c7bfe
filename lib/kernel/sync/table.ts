// Who has which semaphore, lock or condition. An id is never used twice, so one that was destroyed stays wrong. An
// object lasts as long as a process has it: the one that made it, those that opened its name, and their forks.
import { refusal } from "../../support/errno.ts";
import { encodeText } from "../../support/text.ts";
import type { Scheduler } from "../../threads/scheduler.ts";
import type { KernelThread } from "../../threads/thread.ts";
import { type Identity, type SyncObject, UserLock } from "./objects.ts";

const MAX_PER_PROCESS = 1024;
const MAX_OBJECTS = 16_384;
const MAX_NAME_BYTES = 120;

/** The system's objects. */
export class SyncTable {
  size = 0;
  readonly #named = new Map<string, SyncObject>();
  #made = 0;

  constructor(readonly scheduler: Scheduler, readonly listener: Identity["listener"]) {}

  findOrMake(sharedName: string | undefined, make: (identity: Identity) => SyncObject): SyncObject {
    const known = sharedName === undefined ? undefined : this.#named.get(sharedName);
    if (known !== undefined) return known;
    if (this.size === MAX_OBJECTS) {
      throw refusal("ENFILE", `the system has ${MAX_OBJECTS} semaphores, locks and conditions`);
    }
    const object = make({ id: ++this.#made, sharedName, scheduler: this.scheduler, listener: this.listener });
    if (sharedName !== undefined) this.#named.set(sharedName, object);
    this.size++;
    return object;
  }

  release(object: SyncObject): void {
    if (--object.references > 0) return;
    if (object.identity.sharedName !== undefined) this.#named.delete(object.identity.sharedName);
    this.size--;
  }
}

/** One process's objects. */
export class SyncHandles {
  readonly byId = new Map<number, SyncObject>();
  readonly #table: SyncTable;
  #libraryLock: UserLock | undefined;

  constructor(table: SyncTable, original?: SyncHandles) {
    this.#table = table;
    for (const object of original?.byId.values() ?? []) this.share(object);
  }

  /** It guards the process's own memory, so no fork shares it. Its id is 0. */
  get libraryLock(): UserLock {
    if (this.#libraryLock === undefined) {
      const { scheduler, listener } = this.#table;
      this.#libraryLock = new UserLock({ id: 0, sharedName: undefined, scheduler, listener });
      this.#libraryLock.name = "the C library's lock";
    }
    return this.#libraryLock;
  }

  /** Gives the id of the object with this name, or of a new one. */
  open(name: string | undefined, make: (identity: Identity) => SyncObject): number {
    if (name === "") throw refusal("EINVAL", "the name is empty");
    if (name !== undefined && encodeText(name).length > MAX_NAME_BYTES) {
      throw refusal("ENAMETOOLONG", `name too long: the limit is ${MAX_NAME_BYTES} bytes`);
    }
    const hasIt = (object: SyncObject): boolean => name !== undefined && object.identity.sharedName === name;
    if (this.byId.size === MAX_PER_PROCESS && ![...this.byId.values()].some(hasIt)) {
      throw refusal("EMFILE", `a process may have ${MAX_PER_PROCESS} semaphores, locks and conditions`);
    }
    return this.share(this.#table.findOrMake(name, make));
  }

  get<Kind extends SyncObject>(id: number, kind: { new (...args: never[]): Kind; kind: string }): Kind {
    const object = this.#find(id, kind.kind);
    if (object instanceof kind) return object;
    throw refusal("EINVAL", `${object.name} is not a ${kind.kind}`);
  }

  /** `threads` are the process's. */
  close(id: number, threads: Iterable<KernelThread>): void {
    const object = this.#find(id, "semaphore, lock or condition");
    for (const thread of threads) {
      if (object.isInUseBy(thread)) throw refusal("EBUSY", `thread ${thread.id} is using ${object.name}`);
    }
    this.byId.delete(id);
    this.#table.release(object);
  }

  closeAll(): void {
    for (const object of this.byId.values()) this.#table.release(object);
    this.byId.clear();
  }

  /** Gives this process an object that exists, and gives its id. */
  share(object: SyncObject): number {
    const { id } = object.identity;
    if (!this.byId.has(id)) object.references++;
    this.byId.set(id, object);
    return id;
  }

  #find(id: number, kind: string): SyncObject {
    const object = this.byId.get(id);
    if (object === undefined) throw refusal("EINVAL", `this process has no ${kind} ${id}`);
    return object;
  }
}
