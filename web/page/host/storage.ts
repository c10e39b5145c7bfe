// The browser's storage. A record is replaced only by a tab that has seen its latest revision.

export type StoreName = "projects" | "disks";

export interface Stored<Item> {
  readonly key: string;
  readonly revision: number;
  readonly item: Item;
}

/** A browser that will not open the database may never say so. A busy one takes seconds. */
const OPEN_WITHIN_MS = 15_000;

let database: Promise<IDBDatabase> | undefined;

function open(): Promise<IDBDatabase> {
  return database ??= new Promise((resolve, reject) => {
    const request = indexedDB.open("nachos", 1);
    request.onupgradeneeded = () => {
      for (const name of ["projects", "disks"]) request.result.createObjectStore(name, { keyPath: "key" });
    };
    request.onsuccess = () => {
      // An answer that comes too late for this call serves the next, and a connection that is lost is made again.
      resolve(database = Promise.resolve(request.result));
      request.result.onclose = () => database = undefined;
    };
    request.onerror = () => reject(request.error);
    setTimeout(() => reject(new Error("no answer")), OPEN_WITHIN_MS);
  });
}

/** Reads, lets `then` write, and gives its result once all is committed. */
async function transact<Item, Result>(
  name: StoreName,
  key: string | undefined,
  mode: IDBTransactionMode,
  then: (found: Stored<Item>[], store: IDBObjectStore) => Result,
): Promise<Result> {
  const transaction = (await open()).transaction(name, mode), store = transaction.objectStore(name);
  return new Promise((resolve, reject) => {
    const request = store.getAll(key);
    request.onsuccess = () => {
      try {
        const result = then(request.result, store);
        transaction.oncomplete = () => resolve(result);
      } catch (error) {
        reject(error);
      }
    };
    transaction.onabort = () => reject(transaction.error);
  });
}

export function readAll<Item>(name: StoreName): Promise<Stored<Item>[]> {
  return transact<Item, Stored<Item>[]>(name, undefined, "readonly", (found) => found);
}

/** False, with nothing written, if another tab has made a revision since the one before this. */
export function write<Item>(name: StoreName, record: Stored<Item>): Promise<boolean> {
  return transact(name, record.key, "readwrite", ([old], store) => {
    if (old !== undefined && old.revision !== record.revision - 1) return false;
    store.put(record);
    return true;
  });
}

export function erase(name: StoreName, key: string, revision: number): Promise<boolean> {
  return transact(name, key, "readwrite", ([old], store) => {
    if (old !== undefined && old.revision !== revision) return false;
    store.delete(key);
    return true;
  });
}

/** Keys sort by age. */
export function newKey(): string {
  return `${Date.now().toString(36)}-${crypto.getRandomValues(new Uint32Array(2)).join("-")}`;
}

/** A small choice, such as the theme: this tab's own, or else the last that any tab made. */
export function recall(name: string): string | undefined {
  try {
    return sessionStorage.getItem(`nachos.${name}`) ?? localStorage.getItem(`nachos.${name}`) ?? undefined;
  } catch {
    return undefined;
  }
}

export function remember(name: string, value: string): void {
  try {
    for (const storage of [sessionStorage, localStorage]) storage.setItem(`nachos.${name}`, value);
  } catch {
    // No work is lost with it.
  }
}
