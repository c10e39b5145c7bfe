// Things of one kind that the browser keeps, of which one is in use. Each change is saved at once. If another tab has
// changed the same thing, this tab's becomes a copy, so neither loses anything.
import { erase, newKey, readAll, recall, remember, type StoreName, write } from "../host/storage.ts";
import { batch, computed, signal } from "../packages.ts";
import { tell } from "./notices.ts";

/** The id is this tab's own, and stays when the thing becomes a copy. */
export type Shelved<Item> = Item & { readonly id: number };

/** So that a machine that writes all the time does not keep the browser busy. */
const REST_BETWEEN_SAVES_MS = 50;

export class Shelf<Item extends { readonly name: string }> {
  readonly all = signal<readonly Shelved<Item>[]>([]);
  readonly current = computed(() => this.find(this.#currentId.value)!);
  readonly unsaved = signal<ReadonlySet<number>>(new Set());
  readonly isRefused = signal(false);
  readonly #currentId = signal(0);
  readonly #records = new Map<number, { key: string; revision: number }>();
  readonly #store: StoreName;
  #lastId = 0;
  #isSaving = false;

  constructor(store: StoreName) {
    this.#store = store;
  }

  find(id: number): Shelved<Item> | undefined {
    return this.all.value.find((item) => item.id === id);
  }

  /** Takes in what other tabs have saved, but for things that have changes here, or that `isBusy`. */
  async refresh(isBusy: (id: number) => boolean = () => false): Promise<void> {
    const stored = await readAll<Item>(this.#store).catch(() => void (this.isRefused.value = true));
    batch(() => {
      for (const { key, revision, item } of stored ?? []) {
        const [id, known] = [...this.#records].find(([, record]) => record.key === key) ?? [++this.#lastId];
        if (known && (known.revision >= revision || this.unsaved.value.has(id) || isBusy(id))) continue;
        this.#records.set(id, { key, revision });
        this.#place({ ...item, id });
      }
    });
  }

  /** What was in use when the page was last open. */
  remembered(): Shelved<Item> | undefined {
    const key = recall(this.#store);
    return this.all.value.find(({ id }) => this.#records.get(id)!.key === key) ?? this.all.value.at(-1);
  }

  choose(id: number): void {
    this.#currentId.value = id;
    remember(this.#store, this.#records.get(id)!.key);
  }

  add(item: Item): Shelved<Item> {
    const added = { ...item, name: this.#freeName(item.name), id: ++this.#lastId };
    this.#records.set(added.id, { key: newKey(), revision: 0 });
    this.#place(added);
    this.#save(added.id);
    return added;
  }

  change(id: number, changes: Partial<Item>): void {
    this.#place({ ...this.find(id)!, ...changes });
    this.#save(id);
  }

  /** It must not be the one in use. */
  async remove(id: number): Promise<void> {
    const { name } = this.find(id)!;
    this.all.value = this.all.value.filter((item) => item.id !== id);
    while (this.#isSaving) await rest();
    this.#markSaved(id);
    const { key, revision } = this.#records.get(id)!;
    this.#records.delete(id);
    if (await erase(this.#store, key, revision).catch(() => true)) return;
    tell(`Another tab has changed “${name}”, so its version is kept.`, true);
    await this.refresh(() => true);
  }

  #place(item: Shelved<Item>): void {
    const all = this.all.value;
    this.all.value = this.find(item.id) ? all.map((other) => other.id === item.id ? item : other) : [...all, item];
  }

  #freeName(wanted: string): string {
    const isTaken = (name: string): boolean => this.all.value.some((item) => item.name === name);
    let name = wanted;
    for (let number = 2; isTaken(name); number++) name = `${wanted} ${number}`;
    return name;
  }

  #markSaved(id: number): void {
    this.unsaved.value = new Set([...this.unsaved.value].filter((other) => other !== id));
  }

  async #save(changed: number): Promise<void> {
    if (!this.unsaved.value.has(changed)) this.unsaved.value = new Set([...this.unsaved.value, changed]);
    if (this.#isSaving) return;
    this.#isSaving = true;
    try {
      while (this.unsaved.value.size > 0) {
        for (const id of this.unsaved.value) await this.#write(id);
        if (this.unsaved.value.size > 0) await rest();
      }
      this.isRefused.value = false;
    } catch {
      this.isRefused.value = true;
    } finally {
      this.#isSaving = false;
    }
  }

  async #write(id: number): Promise<void> {
    const item = this.find(id), record = this.#records.get(id)!;
    if (item === undefined) return this.#markSaved(id);
    if (await write(this.#store, { key: record.key, revision: record.revision + 1, item })) {
      record.revision++;
      if (this.find(id) === item) this.#markSaved(id);
    } else if (this.find(id) !== undefined) {
      const name = this.#freeName(`${item.name} (copy)`);
      this.#records.set(id, { key: newKey(), revision: 0 });
      this.#place({ ...this.find(id)!, name });
      if (id === this.#currentId.value) this.choose(id);
      tell(`Another tab has changed “${item.name}”. This tab goes on with “${name}”, so both are kept.`, true);
    }
  }
}

function rest(): Promise<void> {
  return new Promise((wake) => setTimeout(wake, REST_BETWEEN_SAVES_MS));
}
