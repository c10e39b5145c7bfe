// The original's -s: show each instruction with the registers that it left, and wait for the person.
import type { RunEvent } from "../../lib/kernel/events.ts";
import { REGISTER_NAMES } from "../../lib/machine/instructions.ts";
import { decodeText, encodeText, hex } from "../../lib/support/text.ts";
import { traceLine } from "../../lib/trace/trace.ts";
import { standardInput } from "../host/input.ts";
import { printError, writeError } from "../host/output.ts";
import { unlessStopped } from "../host/signals.ts";

const PROMPT = "step (Enter: next, N: run N instructions, c: continue, q: quit)> ";
const HINT = "nachos debug PROGRAM has breakpoints, source lines and variables, and runs backwards.";
const NAMES = [...REGISTER_NAMES, "hi", "lo"];
const REGISTERS_PER_ROW = 5;

export class Stepper {
  readonly wantsInstructions = true;
  /** An instruction has been shown, and the machine must not go on before `ask`. */
  isAsking = false;
  /** With no terminal there is nobody to ask, so every step is shown without a pause. */
  readonly #asks = Deno.stdin.isTerminal();
  #toSkip = 0;
  #hasAsked = false;
  /** Keys that were typed ahead. */
  #keys = "";

  /** How far the machine may run without passing the next instruction to be shown. */
  get ticksAhead(): number {
    return this.#asks ? Math.max(1, this.#toSkip) : Infinity;
  }

  record(event: RunEvent): void {
    if (event.type !== "instruction" || this.#toSkip-- > 0) return;
    const cells = event.registers.map((value, index) => `${NAMES[index].padStart(5)} ${hex(value).slice(2)}`);
    const rows = Array.from(
      { length: Math.ceil(cells.length / REGISTERS_PER_ROW) },
      (_, row) => cells.slice(row * REGISTERS_PER_ROW, (row + 1) * REGISTERS_PER_ROW).join(" "),
    );
    printError([traceLine(event), ...rows].join("\n"));
    this.#toSkip = 0;
    this.isAsking = this.#asks;
  }

  async ask(): Promise<"go on" | "quit"> {
    this.isAsking = false;
    if (!this.#hasAsked) printError(HINT);
    this.#hasAsked = true;
    for (;;) {
      const answer = await this.#readAnswer();
      if (!/^(\d*|c|q)$/.test(answer)) continue;
      this.#toSkip = answer === "c" || answer === "q" ? Infinity : Math.max(0, Number(answer) - 1);
      return answer === "q" ? "quit" : "go on";
    }
  }

  /** In raw mode, so that Ctrl-C reaches nobody else. It is q, as a signal is, and Ctrl-D is c. */
  async #readAnswer(): Promise<string> {
    const show = (text: string): void => writeError(encodeText(text));
    const input = standardInput();
    input.setRaw(true);
    try {
      show(PROMPT);
      for (let answer = "";; this.#keys = this.#keys.slice(1)) {
        this.#keys ||= decodeText(await unlessStopped(input.read()) ?? encodeText("\x03"));
        const key = this.#keys[0];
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
      this.#keys = this.#keys.slice(1);
      input.setRaw(false);
      show("\n");
    }
  }
}
