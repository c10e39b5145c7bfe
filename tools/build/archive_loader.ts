// What runs first in an executable that has an archive: see archive.ts. The text of these functions is copied into it,
// so none may use anything from outside itself.

/** Where each chunk starts and ends, by its path. */
export type Contents = Record<string, [start: number, end: number]>;

/** Runs the entry, given a way to read the archive. */
type Loader = (read: (start: number, end: number) => Uint8Array) => Promise<unknown>;

/** The entry is at `url`. Every chunk takes that for its own, so those that use it must lie in the top folder. */
export function withModules(contents: Contents, entry: string, url: string): Loader {
  const loaded = new Map<string, Promise<unknown>>(), decoder = new TextDecoder(), evaluate = eval;
  return (read) => {
    function load(name: string): Promise<unknown> {
      if (!(name in contents)) return import(name);
      if (!loaded.has(name)) loaded.set(name, evaluate(decoder.decode(read(...contents[name])))(load, { url }));
      return loaded.get(name)!;
    }
    return load(entry);
  };
}

/** The file stays open, so a program that is running outlasts the removal of its executable. */
export function startProgram(loader: Loader, archiveStart: number, archiveSize: number): Promise<unknown> {
  const executable = Deno.openSync(Deno.execPath());
  function read(start: number, end: number): Uint8Array<ArrayBuffer> {
    const bytes = new Uint8Array(end - start);
    executable.seekSync(archiveStart + start, Deno.SeekMode.Start);
    for (let filled = 0; filled < bytes.length;) {
      const count = executable.readSync(bytes.subarray(filled));
      if (count === null) throw new Error("the executable is cut off; install it again");
      filled += count;
    }
    return bytes;
  }
  // A worker may read no file, so its first message is the archive.
  globalThis.Worker = class extends Worker {
    constructor(url: string | URL, options?: WorkerOptions) {
      super(url, options);
      const archive = read(0, archiveSize);
      this.postMessage(archive, [archive.buffer]);
    }
  };
  return loader(read);
}

export function startWorker(loader: Loader): void {
  const port = self as unknown as { onmessage: ((event: MessageEvent<Uint8Array>) => unknown) | null };
  port.onmessage = async ({ data: archive }) => {
    const early: MessageEvent[] = [];
    port.onmessage = (event) => early.push(event);
    await loader((start, end) => archive.subarray(start, end));
    for (const event of early) port.onmessage(event);
  };
}
