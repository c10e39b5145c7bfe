// The terminal's keys, in raw mode. They wait here until a guest reads, but those that stand for a signal act at once.
import { standardInput } from "../host/input.ts";

const INTERRUPT = "\x03";
const SUSPEND = "\x1a";
const QUIT = "\x1c";
/** They would end the process with the terminal still raw. The driver listens for SIGINT and SIGTERM. */
const FATAL_SIGNALS: readonly Deno.Signal[] = Deno.build.os === "windows" ? ["SIGBREAK"] : ["SIGHUP", "SIGQUIT"];

export interface Signals {
  /** Ctrl-C. */
  interrupt(): void;
  /** Ctrl-\, or the terminal has gone: the run must end, whatever the guests do. */
  quit(): void;
}

export class Keyboard {
  readonly #signals: Signals;
  readonly #input = standardInput();
  #waiting = "";
  #afterReturn = false;
  #closed = false;

  constructor(onKeys: () => void, signals: Signals) {
    this.#signals = signals;
    for (const signal of FATAL_SIGNALS) Deno.addSignalListener(signal, signals.quit);
    this.#input.setRaw(true);
    this.#listen(onKeys);
  }

  /** The next key if it is one of `special`, or else all keys before the first that is. Empty if none waits. */
  take(special: readonly string[]): string {
    const found = special.map((key) => this.#waiting.indexOf(key)).filter((index) => index >= 0);
    const keys = this.#waiting.slice(0, Math.min(...found) || 1);
    this.#waiting = this.#waiting.slice(keys.length);
    return keys;
  }

  close(): void {
    this.#closed = true;
    try {
      this.#input.setRaw(false);
    } catch {
      // The terminal has hung up, so there is nothing to restore.
    }
    for (const signal of FATAL_SIGNALS) Deno.removeSignalListener(signal, this.#signals.quit);
  }

  async #listen(onKeys: () => void): Promise<void> {
    const decoder = new TextDecoder();
    for (let isFirst = true;; isFirst = false) {
      const bytes = await this.#input.read().catch(() => null); // A terminal that has hung up gives an error or an end.
      if (this.#closed) return;
      if (bytes === null) return this.#signals.quit();
      const keys = decoder.decode(bytes, { stream: true });
      // Linux keeps a Ctrl-D that was typed before raw mode began as a NUL.
      this.#receive(isFirst ? keys.replaceAll("\0", "\x04") : keys);
      onKeys();
    }
  }

  #receive(keys: string): void {
    if (keys.includes(QUIT)) return this.#signals.quit();
    const interruptAt = keys.lastIndexOf(INTERRUPT);
    if (interruptAt >= 0) {
      this.#waiting = "";
      this.#signals.interrupt();
    }
    // Enter sends CR, but pasted lines may end in LF or CRLF. Nothing can suspend a guest.
    const kept = keys.slice(this.#afterReturn && keys[0] === "\n" ? Math.max(1, interruptAt + 1) : interruptAt + 1);
    this.#waiting += kept.replace(/\r?\n/g, "\r").replaceAll(SUSPEND, "");
    this.#afterReturn = keys.endsWith("\r");
  }
}
