// The student's handlers, held to the handout: they do the work themselves, and keep the file system's contract.
import { type Caller, type CallingProcess, type Handler, type Kit, type OpenFile } from "nachos/lab";
import { type SystemCalls, SystemError, type Task, type Threads } from "nachos/lab";

const TO_WRITE = ["Create", "Remove", "Open", "Read", "Write", "Seek", "Close", "Join"];
/** With no `Open` or `Pipe` of the kernel's, its `Read` and `Write` reach only the console. */
const FORBIDDEN = ["Create", "Remove", "Open", "Seek", "Close", "Join", "Pipe"];

/** One boot of the student's calls. */
export class Bounds {
  /** The latest, to name the line that threw it. */
  refusal: SystemError | undefined;
  /** The path of each opening that has not been closed. */
  readonly #open = new Map<OpenFile, string>();
  readonly #callers = new WeakMap<Caller, Caller>();
  readonly #processes = new WeakMap<CallingProcess, CallingProcess>();

  /** Without `ownJoin` the kernel's is used, so that a step about descriptors can have children. */
  constructor(readonly kit: Kit, readonly ownJoin: boolean) {}

  readonly calls = (threads: Threads): SystemCalls => {
    const part = this.kit.parts().calls!(threads), missing = TO_WRITE.find((name) => !part.handlers[name]);
    if (missing) this.kit.fail({ expected: `a handler for ${missing}`, got: "there is none" });
    const handlers = Object.entries(part.handlers).filter(([name]) => this.ownJoin || name !== "Join");
    return {
      rows: part.rows,
      handlers: Object.fromEntries(handlers.map(([name, handler]) => [name, this.#handler(handler)])),
      processStarted: (process) => part.processStarted?.(this.#process(process)),
      processEnded: part.processEnded && ((process, status) => part.processEnded!(this.#process(process), status)),
    };
  };

  expectAllClosed(when: string): void {
    if (this.#open.size === 0) return;
    const paths = [...new Set(this.#open.values())].map((path) => JSON.stringify(path)).join(", ");
    this.kit.fail({ expected: `every file is closed ${when}`, got: `close() has not been called on ${paths}` });
  }

  #handler(handler: Handler): Handler {
    return (caller, ...args) => this.#serve(() => handler(this.#caller(caller), ...args));
  }

  *#serve(start: () => number | Task<number>): Task<number> {
    try {
      const answer = start();
      return typeof answer === "object" && answer !== null && Symbol.iterator in answer ? yield* answer : answer;
    } catch (error) {
      if (error instanceof SystemError) this.refusal = error;
      throw error;
    }
  }

  /** The kernel's own objects have more than their types say. */
  #process(process: CallingProcess): CallingProcess {
    if (!this.#processes.has(process)) {
      const { id, parent, name } = process;
      this.#processes.set(process, {
        id,
        parent,
        name,
        get workingDirectory(): unknown {
          return process.workingDirectory;
        },
      });
    }
    return this.#processes.get(process)!;
  }

  #caller(caller: Caller): Caller {
    if (this.#callers.has(caller)) return this.#callers.get(caller)!;
    const { thread, memory, threads, newPipe, fileSystem: real } = caller;
    const fileSystem = new Proxy(real, {
      get: (_, name): unknown => {
        if (name === "open") return (...args: Parameters<typeof real.open>) => this.#watch(real.open(...args), args[1]);
        const member = Reflect.get(real, name);
        return typeof member === "function" ? member.bind(real) : member;
      },
    });
    const standard: Caller["standard"] = (name, ...args) => {
      if (!FORBIDDEN.includes(name)) return caller.standard(name, ...args);
      return this.#blame(`your own code does the work of ${name}`, `it calls the kernel's ${name}`);
    };
    const process = this.#process(caller.process);
    return this.#callers.set(caller, { process, thread, memory, fileSystem, threads, newPipe, standard }).get(caller)!;
  }

  *#watch(opening: Task<OpenFile>, path: string): Task<OpenFile> {
    const file = yield* opening, name = JSON.stringify(path), open = this.#open;
    const blame = (got: string): never => this.#blame("close() is the last call on a file, and comes once", got);
    let underWay = 0;
    function* use<Result>(what: string, start: () => Task<Result>): Task<Result> {
      if (!open.has(file)) blame(`${what}() is called on ${name}, which has been closed`);
      if (what === "close" && underWay > 0) blame(`${name} is closed while another call uses it`);
      if (what === "close") open.delete(file);
      underWay++;
      try {
        return yield* start();
      } finally {
        underWay--;
      }
    }
    open.set(file, path);
    return {
      read: (position, length) => use("read", () => file.read(position, length)),
      write: (position, bytes) => use("write", () => file.write(position, bytes)),
      append: (bytes) => use("append", () => file.append(bytes)),
      truncate: (size) => use("truncate", () => file.truncate(size)),
      stat: () => use("stat", () => file.stat()),
      close: () => use("close", () => file.close()),
    };
  }

  /** The error is there for its stack, which has the student's lines. */
  #blame(expected: string, got: string): never {
    return this.kit.fail({ expected, got }, new Error(got));
  }
}
