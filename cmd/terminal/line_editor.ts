// The editing of one line, by node:readline. It gets its keys from terminal.ts, never from the host directly,
// so that keys typed ahead can wait until a guest reads.
import { createInterface, type Interface } from "node:readline";
import { PassThrough, Writable } from "node:stream";

const LEFT = "\x1b[D";

/** Readline takes U+2028 and U+2029 for Enter, and drops the text before them. So it is given two noncharacters. */
const disguise = (text: string): string => text.replaceAll("\u2028", "\ufdd0").replaceAll("\u2029", "\ufdd1");
const reveal = (text: string): string => text.replaceAll("\ufdd0", "\u2028").replaceAll("\ufdd1", "\u2029");

export interface Screen {
  readonly columns: number;
  draw(text: string): void;
}

export class LineEditor {
  readonly #keys = new PassThrough();
  readonly #readline: Interface;
  readonly #screen: Screen;
  #muted = false;

  /** The screen already shows `prompt`, with the cursor after it. `history` has the newest line first. */
  constructor(screen: Screen, prompt: string, history: readonly string[]) {
    this.#screen = screen;
    // For this value readline turns off every editing key, and in raw mode nothing else would handle Backspace.
    if (Deno.env.get("TERM") === "dumb") Deno.env.delete("TERM");
    const output = new Writable({
      decodeStrings: false,
      write: (text: string, _encoding: string, done: () => void) => {
        if (!this.#muted) screen.draw(reveal(text));
        done();
      },
    });
    Object.defineProperty(output, "columns", { get: () => screen.columns });
    this.#readline = createInterface({
      input: this.#keys,
      output,
      terminal: true,
      prompt,
      history: [...history],
      historySize: history.length,
    });
    this.#syncWithScreen();
  }

  get text(): string {
    return reveal(this.#readline.line);
  }

  /** Takes characters and editing keys. Enter, Ctrl-C and the like are the caller's business. */
  type(keys: string): void {
    for (const [run] of disguise(keys).matchAll(/\p{Cc}|\P{Cc}+/gu)) {
      // The first few may finish an escape sequence. Once the text has changed, none is under way.
      const textBefore = this.#readline.line;
      let typed = 0;
      for (const key of run) {
        if (this.#readline.line !== textBefore) break;
        this.#keys.emit("data", key);
        typed += key.length;
      }
      if (typed < run.length) this.#paste(run.slice(typed));
    }
  }

  /** Takes over the text and the cursor of an editor that was erased. */
  continueFrom(other: LineEditor): void {
    this.type(other.text + LEFT.repeat([...other.text.slice(other.#readline.cursor)].length));
  }

  /** Stops editing, and leaves the cursor after the text. */
  finish(): void {
    this.#readline.write("", { ctrl: true, name: "e" });
    this.#readline.close();
  }

  /** Stops editing, and takes the text off the screen. The prompt stays. */
  erase(): void {
    const { rows } = this.#readline.getCursorPos();
    const up = rows > 0 ? `\x1b[${rows}A` : "";
    if (this.text !== "") this.#screen.draw(`${up}\r\x1b[J${this.#readline.getPrompt()}`);
    this.#readline.close();
  }

  /** Key by key, a long text would take minutes: readline measures the whole line after each. */
  #paste(text: string): void {
    this.#readline.write(text);
    this.#syncWithScreen();
  }

  /** Lets readline draw unseen what the screen already shows, which tells it the cursor's row. */
  #syncWithScreen(): void {
    this.#muted = true;
    this.#readline.prompt(true);
    this.#muted = false;
  }
}
