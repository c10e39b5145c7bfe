// The console when a person types its input.
//
// The terminal is left alone until a guest first reads, so that a run in the background is not stopped for touching it.
// From then on it stays in raw mode: in cooked mode Ctrl-C would also go to whatever started us, and end `npx`.
import type { OutputChannel } from "../../lib/machine/console.ts";
import { encodeText } from "../../lib/support/text.ts";
import { flushOutput, writeOutput } from "../host/output.ts";
import { type HostConsole, plainConsole } from "../running/host_console.ts";
import { Keyboard, type Signals } from "./keyboard.ts";
import type { LineEditor, Screen } from "./line_editor.ts";

const END_OF_INPUT = "\x04";
const ENTER = "\r";
/** Of a longer unfinished line, only the end is drawn again. */
const LONGEST_PROMPT = 4096;
const HISTORY_LINES = 1000;

export function openTerminal(signals: Signals): HostConsole {
  return Deno.stdout.isTerminal() ? new EditingTerminal(signals) : cookedTerminal();
}

/** With the output redirected there is nowhere to draw a line, so the host's own line editing has to do. */
function cookedTerminal(): HostConsole {
  const plain = plainConsole();
  let nextLine: Promise<Uint8Array | null> | undefined; // outlasts a cancelled read, for the next one
  let currentRead = 0;
  return {
    ...plain,
    isTerminal: true,
    async read() {
      const thisRead = ++currentRead;
      const line = await (nextLine ??= plain.read());
      if (thisRead !== currentRead) return new Promise(() => {});
      nextLine = undefined;
      return line;
    },
    cancelRead: () => void currentRead++,
  };
}

const SCREEN: Screen = {
  get columns(): number {
    return Deno.consoleSize().columns;
  },
  draw: (text) => writeOutput(encodeText(text)),
};

class EditingTerminal implements HostConsole {
  readonly isTerminal = true;
  readonly #plain = plainConsole();
  readonly #decoders = { stdout: new TextDecoder(), stderr: Deno.stderr.isTerminal() ? new TextDecoder() : undefined };
  readonly #signals: Signals;
  #keyboard: Keyboard | undefined;
  #editorClass: typeof LineEditor | undefined;
  #history: readonly string[] = [];
  /** What stands to the left of the cursor: the guest's unfinished line. */
  #prompt = "";
  /** The prompt that Ctrl-C left behind. Its guest knows nothing of that, so it is shown again for it. */
  #abandonedPrompt = "";
  #deliver: ((input: Uint8Array | null) => void) | undefined;
  /** There only while a guest reads. */
  #editor: LineEditor | undefined;

  constructor(signals: Signals) {
    this.#signals = signals;
  }

  /** Output that comes while a line is being typed goes before what was typed. */
  write(channel: OutputChannel, bytes: Uint8Array): void {
    const text = this.#decoders[channel]?.decode(bytes, { stream: true });
    if (text === undefined) return this.#plain.write(channel, bytes);
    const editor = this.#editor;
    editor?.erase();
    this.#plain.write(channel, bytes);
    this.#advancePrompt(text);
    this.#abandonedPrompt = "";
    if (editor !== undefined) this.#startEditing()?.continueFrom(editor);
  }

  async read(): Promise<Uint8Array | null> {
    const input = new Promise<Uint8Array | null>((resolve) => this.#deliver = resolve);
    this.#keyboard ??= new Keyboard(() => this.#takeKeys(), { ...this.#signals, interrupt: () => this.#interrupt() });
    if (this.#abandonedPrompt !== "") this.write("stdout", encodeText(this.#abandonedPrompt));
    this.#editorClass ??= (await import("./line_editor.ts")).LineEditor;
    this.#takeKeys();
    return input;
  }

  cancelRead(): void {
    this.#deliver = undefined;
    if (this.#editor?.text) this.#endLine("\n");
    this.#stopEditing();
  }

  close(): void {
    this.cancelRead();
    this.#keyboard?.close();
  }

  /** Gives the editor the keys that wait, as far as the end of one line. */
  #takeKeys(): void {
    const editor = this.#deliver && (this.#editor ?? this.#startEditing());
    while (editor !== undefined && editor === this.#editor) {
      const keys = this.#keyboard!.take([ENTER, END_OF_INPUT]);
      if (keys === "") break;
      if (keys === ENTER) this.#enter(editor.text);
      else if (keys === END_OF_INPUT && editor.text === "") this.#endInput();
      // As in UNIX, Ctrl-D hands `cat` an unfinished line. After a prompt it deletes a character.
      else if (keys === END_OF_INPUT && this.#prompt === "") this.#finishRead(editor.text, "");
      else editor.type(keys);
    }
    flushOutput();
  }

  #enter(line: string): void {
    // Lines typed with no prompt are data, which would only clutter the history.
    if (this.#prompt !== "" && line.trim() !== "" && line !== this.#history[0]) {
      this.#history = [line, ...this.#history].slice(0, HISTORY_LINES);
    }
    this.#finishRead(line + "\n", "\n");
  }

  #endInput(): void {
    this.#finishRead(null, this.#prompt === "" ? "" : "\n");
  }

  #interrupt(): void {
    this.#abandonedPrompt = this.#deliver === undefined ? "" : this.#prompt;
    this.#signals.interrupt();
    this.#finishRead("", "^C\n"); // If the reader lives, it asks again.
  }

  #finishRead(input: string | null, echo: string): void {
    this.#endLine(echo);
    this.#deliver?.(input === null ? null : encodeText(input));
    this.#deliver = undefined;
  }

  #endLine(echo: string): void {
    const typed = this.#editor?.text ?? "";
    this.#stopEditing();
    SCREEN.draw(echo);
    this.#advancePrompt(typed + echo);
  }

  #startEditing(): LineEditor | undefined {
    return this.#editor = this.#editorClass && new this.#editorClass(SCREEN, this.#prompt, this.#history);
  }

  #stopEditing(): void {
    this.#editor?.finish();
    this.#editor = undefined;
  }

  #advancePrompt(text: string): void {
    const lineStart = Math.max(text.lastIndexOf("\n"), text.lastIndexOf("\r")) + 1;
    this.#prompt = (lineStart > 0 ? text.slice(lineStart) : this.#prompt + text).slice(-LONGEST_PROMPT);
  }
}
