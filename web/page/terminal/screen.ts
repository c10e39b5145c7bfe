// The console. As on the command line, keys wait until a guest reads, and it then gets one edited line.
import { harmless } from "../../../lib/lab/report.ts";
import { encodeText } from "../../../lib/support/text.ts";
import { effect, FitAddon, Terminal } from "../packages.ts";
import { isDark, speaksTerminal } from "../state/layout.ts";
import { LineEditor } from "./line_editor.ts";

export interface Keyboard {
  send(bytes: Uint8Array | null): void;
  interrupt(): void;
  isOff(): boolean;
  wake(): void;
}

const ENTER = "\r", INTERRUPT = "\x03", END_OF_INPUT = "\x04";
// deno-lint-ignore no-control-regex
const KEY = /\x1b(?:\[[0-?]*[@-~]|O.|.)|\p{Cc}|\P{Cc}+/gsu;
/** Undoes the modes that a guest may have set, and lets a backspace cross to the row above. */
const RESET = "\x1b[!p\x1b[?45h";
const STYLES = { quiet: "90", problem: "31", heading: "1;33" };
const HYPERLINK = 8, LONGEST_PROMPT = 1000;
const THEMES = {
  light: { background: "#ffffff", foreground: "#22252a", cursor: "#a8520a", brightBlack: "#626873", yellow: "#94490a" },
  dark: { background: "#1b1d22", foreground: "#e3e4e7", cursor: "#f2b455", brightBlack: "#9aa0ab", yellow: "#f2b455" },
};

class Screen {
  keyboard: Keyboard | undefined;
  readonly #terminal = new Terminal({
    convertEol: true,
    fontSize: 13,
    lineHeight: 1.2,
    minimumContrastRatio: 4.5,
    drawBoldTextInBrightColors: false,
  });
  readonly #editor = new LineEditor();
  #keys: string[] = [];
  #isReading = false;
  #isNewRun = false;
  /** The guest's unfinished line. */
  #prompt = "";
  /** The prompt that Ctrl-C left behind, to show again if its guest reads on. */
  #abandonedPrompt = "";

  open(parent: HTMLElement): void {
    const terminal = this.#terminal, fit = new FitAddon();
    terminal.options.fontFamily = getComputedStyle(parent).fontFamily;
    terminal.loadAddon(fit);
    terminal.parser.registerOscHandler(HYPERLINK, () => true);
    terminal.attachCustomKeyEventHandler((event) => !this.#isForThePage(event));
    terminal.onData((data) => this.#hear(data));
    terminal.open(parent);
    fit.fit();
    new ResizeObserver(() => fit.fit()).observe(parent);
    effect(() => {
      terminal.options.theme = { ...THEMES[isDark.value ? "dark" : "light"], selectionBackground: "#e0a04055" };
      terminal.options.screenReaderMode = speaksTerminal.value;
    });
  }

  focus(): void {
    this.#terminal.focus();
  }

  /** For the keys that a touch screen lacks. */
  press(key: string): void {
    this.#terminal.input(key);
  }

  /** Resolves once it is on the screen. Output goes before a line that is being typed. */
  write(text: string): Promise<void> {
    if (text === "") return Promise.resolve();
    const lineStart = text.lastIndexOf("\n") + 1;
    this.#prompt = (lineStart > 0 ? text.slice(lineStart) : this.#prompt + text).slice(-LONGEST_PROMPT);
    this.#abandonedPrompt = "";
    const drawing = this.#editor.erase() + text + (this.#isReading ? this.#editor.draw() : "");
    return new Promise((resolve) => this.#terminal.write(drawing, resolve));
  }

  /** Words of the page's own, on lines of their own. */
  note(text: string, style: keyof typeof STYLES = "quiet"): void {
    const lines = text.trimEnd().split("\n").map((line) => harmless(line.replaceAll("\t", " "))).join("\n");
    this.write(`${RESET}${this.#prompt === "" ? "" : "\n"}\x1b[${STYLES[style]}m${lines}\x1b[m\n`);
    this.#terminal.scrollToBottom();
  }

  heading(command: string): void {
    this.#isNewRun = true;
    this.note(`$ ${command}`, "heading");
  }

  /** A note that may come while a guest waits at its prompt. */
  aside(text: string): void {
    if (text === "") return;
    const prompt = this.#isReading ? this.#prompt : "";
    this.note(text);
    this.write(prompt);
  }

  setReading(isReading: boolean): void {
    this.#isReading = isReading;
    if (!isReading) return;
    // One who has just pressed a button to start a program has its question to answer.
    if (this.#isNewRun && document.activeElement?.matches("header button")) this.focus();
    this.#isNewRun = false;
    this.write(this.#abandonedPrompt);
    this.#takeKeys();
  }

  discardKeys(): void {
    this.#keys = [];
    this.write(this.#editor.finish(false).drawing);
  }

  /** Tab leaves the console. Ctrl-C copies where there is a selection, and Ctrl-V pastes. */
  #isForThePage({ key, ctrlKey }: KeyboardEvent): boolean {
    if (key === "Tab" || /^F\d+$/.test(key)) return true;
    return ctrlKey && (key === "Enter" || key === "v" || (key === "c" && this.#terminal.hasSelection()));
  }

  #hear(data: string): void {
    const keyboard = this.keyboard!, keys = data.match(KEY) ?? [];
    if (keyboard.isOff()) {
      // The terminal's own answers to a guest's questions come this way too.
      if (data !== ENTER && /^\p{Cc}/u.test(data)) return;
      keyboard.wake();
      if (data === ENTER) return;
    }
    if (data === INTERRUPT) {
      const prompt = this.#isReading ? this.#prompt : "";
      this.discardKeys();
      this.write("^C\n");
      this.#abandonedPrompt = prompt;
      keyboard.interrupt();
      if (this.#isReading) this.#deliver("");
      return;
    }
    this.#keys = this.#keys.concat(keys);
    this.#takeKeys();
  }

  #takeKeys(): void {
    const editor = this.#editor;
    if (!this.#isReading || (this.#keys.length === 0 && editor.isEmpty)) return;
    for (let key; (key = this.#keys.shift()) !== undefined;) {
      // As in UNIX, Ctrl-D hands `cat` an unfinished line. After a prompt it deletes a character.
      if (key === ENTER || (key === END_OF_INPUT && (editor.isEmpty || this.#prompt === ""))) return this.#enter(key);
      editor.type(key);
    }
    this.#terminal.write(editor.draw());
  }

  #enter(key: string): void {
    const { text, drawing } = this.#editor.finish(this.#prompt !== "");
    this.write(drawing + (key === ENTER || this.#prompt !== "" ? "\n" : ""));
    this.#deliver(key === ENTER ? `${text}\n` : text || null);
  }

  #deliver(text: string | null): void {
    this.#isReading = false;
    this.keyboard!.send(text === null ? null : encodeText(text));
  }
}

export const screen = new Screen();
