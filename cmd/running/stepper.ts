// The original's -s: show each instruction with the registers that it left, and wait for the person.
import type { RunEvent } from "../../lib/kernel/events.ts";
import { REGISTER_NAMES } from "../../lib/machine/instructions.ts";
import { encodeText, hex } from "../../lib/support/text.ts";
import { traceLine } from "../../lib/trace/trace.ts";
import { printError, writeError } from "../host/output.ts";

const PROMPT = "step (Enter: next, N: run N instructions, c: continue, q: quit)> ";
const NAMES = [...REGISTER_NAMES, "hi", "lo"];
const REGISTERS_PER_ROW = 5;

export class Stepper {
  readonly wantsInstructions = true;
  readonly #quit: () => void;
  /** With no terminal there is nobody to ask, so every step is shown without a pause. */
  readonly #asks = Deno.stdin.isTerminal();
  #toSkip = 0;

  constructor(quit: () => void) {
    this.#quit = quit;
  }

  record(event: RunEvent): void {
    if (event.type !== "instruction" || this.#toSkip-- > 0) return;
    const cells = event.registers.map((value, index) => `${NAMES[index].padStart(5)} ${hex(value).slice(2)}`);
    const rows = Array.from(
      { length: Math.ceil(cells.length / REGISTERS_PER_ROW) },
      (_, row) => cells.slice(row * REGISTERS_PER_ROW, (row + 1) * REGISTERS_PER_ROW).join(" "),
    );
    printError([traceLine(event), ...rows].join("\n"));
    this.#toSkip = this.#asks ? this.#ask() : 0;
  }

  /** Gives how many instructions to run unseen. */
  #ask(): number {
    for (;;) {
      const answer = readAnswer();
      if (answer === "q") this.#quit();
      if (answer === "c" || answer === "q") return Infinity;
      if (/^\d*$/.test(answer)) return Math.max(0, Number(answer) - 1);
    }
  }
}

/** In raw mode, since no signal is heard while the machine stands in mid-instruction. Ctrl-C is q, and Ctrl-D is c. */
function readAnswer(): string {
  const show = (text: string): void => writeError(encodeText(text));
  const byte = new Uint8Array(1);
  Deno.stdin.setRaw(true);
  try {
    show(PROMPT);
    for (let answer = "";;) {
      const key = Deno.stdin.readSync(byte) === null ? "\x03" : String.fromCharCode(byte[0]);
      if (key === "\x03" || key === "\x1c") return "q";
      if (key === "\x04") return "c";
      if (key === "\r" || key === "\n") return answer;
      if (/\w/.test(key)) {
        answer += key;
        show(key);
      } else if ((key === "\x7f" || key === "\b") && answer !== "") {
        answer = answer.slice(0, -1);
        show("\b \b");
      }
    }
  } finally {
    Deno.stdin.setRaw(false);
    show("\n");
  }
}
