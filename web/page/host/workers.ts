// Starts workers from the script that the page carries, and calls the tools in them.
import { Refusal } from "../../shared/messages.ts";
import type { Request, ToolReply } from "../../shared/protocol.ts";
import type { Jobs, Tools } from "../../worker/tools.ts";
import { carried } from "./carried.ts";

let scriptUrl: string;
/** The first starts while the page is being drawn. */
let spare: Worker | undefined;

export async function unpackWorker(): Promise<void> {
  scriptUrl = URL.createObjectURL(new Blob([await carried("worker")], { type: "text/javascript" }));
  spare = new Worker(scriptUrl);
}

/** A classic worker, since a module cannot be one on a page that came from a file. */
export function startWorker<Reply>(hear: (reply: Reply) => void, fail: (why: string) => void): {
  post(request: Request): void;
  end(): void;
} {
  const worker = spare ?? new Worker(scriptUrl);
  spare = undefined;
  worker.onmessage = ({ data }) => hear(data);
  worker.onerror = (event) => {
    event.preventDefault();
    fail(event.message ?? "the browser could not start a worker");
  };
  return {
    post: (request) => worker.postMessage(request),
    end() {
      worker.onmessage = null;
      worker.terminate();
    },
  };
}

/** The user stopped the work, and needs no telling. */
export class Stopped extends Error {}

interface Call {
  resolve(result: never): void;
  reject(error: Error): void;
  onProgress?(progress: never): void;
}

type JobParts<Name extends keyof Jobs> = Parameters<Jobs[Name]> extends [...infer Args, infer Tell]
  ? { args: Args; tell: Tell }
  : never;

/** One worker, which starts when it is first needed. */
export class Toolbox {
  readonly #calls = new Map<number, Call>();
  #worker: ReturnType<typeof startWorker> | undefined;
  #lastId = 0;

  use<Name extends keyof Tools>(
    name: Name,
    ...args: Parameters<Tools[Name]>
  ): Promise<Awaited<ReturnType<Tools[Name]>>> {
    return this.#call(name, args);
  }

  /** Each job gets a new worker, in place of any that is under way. */
  async work<Name extends keyof Jobs>(
    name: Name,
    args: JobParts<Name>["args"],
    onProgress: JobParts<Name>["tell"],
  ): Promise<Awaited<ReturnType<Jobs[Name]>>> {
    this.stop();
    const result = await this.#call(name, args, onProgress as Call["onProgress"]);
    this.stop();
    return result;
  }

  stop(why: Error = new Stopped()): void {
    this.#worker?.end();
    this.#worker = undefined;
    for (const call of this.#calls.values()) call.reject(why);
    this.#calls.clear();
  }

  #call(name: string, args: readonly unknown[], onProgress?: Call["onProgress"]): Promise<never> {
    this.#worker ??= startWorker<ToolReply>((reply) => this.#hear(reply), (why) => this.stop(new Refusal(why)));
    const id = ++this.#lastId;
    this.#worker.post({ type: "tool", id, name, args });
    return new Promise((resolve, reject) => this.#calls.set(id, { resolve, reject, onProgress }));
  }

  #hear(reply: ToolReply): void {
    const call = this.#calls.get(reply.id)!;
    if ("progress" in reply) return call.onProgress?.(reply.progress as never);
    this.#calls.delete(reply.id);
    if ("refusal" in reply) call.reject(new Refusal(reply.refusal));
    else call.resolve(reply.result as never);
  }
}

/** For quick questions about disks and labs. */
export const tools = new Toolbox();
