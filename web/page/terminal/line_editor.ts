// The editing of one line. It moves back by backspaces, which the screen lets cross the ends of rows.

const HISTORY_LINES = 1000;
const WIDE = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff00-\uff60\u{20000}-\u{3fffd}]/u;

function widthOf(characters: readonly string[]): number {
  return characters.reduce((sum, one) => sum + (/[\p{Mn}\p{Me}\p{Cf}]/u.test(one) ? 0 : WIDE.test(one) ? 2 : 1), 0);
}

export class LineEditor {
  #line: string[] = [];
  #cursor = 0;
  /** The newest first. */
  #history: string[] = [];
  #recalled = -1;
  /** How far the screen's cursor is from the start of the line, if any of the line is on the screen. */
  #drawn: number | undefined;

  get isEmpty(): boolean {
    return this.#line.length === 0;
  }

  /** What to write to take the line off the screen. */
  erase(): string {
    const drawn = this.#drawn;
    this.#drawn = undefined;
    return drawn === undefined ? "" : `${"\b".repeat(drawn)}\x1b[J`;
  }

  /** What to write to bring the screen up to date. */
  draw(): string {
    const erasing = this.erase();
    if (this.isEmpty) return erasing;
    this.#drawn = widthOf(this.#line.slice(0, this.#cursor));
    return erasing + this.#line.join("").replaceAll("\t", " ") + "\b".repeat(widthOf(this.#line.slice(this.#cursor)));
  }

  /** Gives up the line, and what to write to leave it on the screen with the cursor after it. */
  finish(isCommand: boolean): { text: string; drawing: string } {
    this.#cursor = this.#line.length;
    const text = this.#line.join(""), drawing = this.draw();
    if (isCommand && text.trim() !== "" && text !== this.#history[0]) {
      this.#history = [text, ...this.#history].slice(0, HISTORY_LINES);
    }
    this.#drawn = undefined;
    this.#recall(-1);
    return { text, drawing };
  }

  /** A run of plain characters, one control character, or one escape sequence. */
  type(key: string): void {
    const cursor = this.#cursor, end = this.#line.length;
    switch (key.replace("\x1bO", "\x1b[")) {
      case "\x7f":
      case "\b":
        return this.#replace(Math.max(0, cursor - 1), cursor);
      case "\x1b[3~":
      case "\x04":
        return this.#replace(cursor, cursor + 1);
      case "\x15":
        return this.#replace(0, cursor);
      case "\x0b":
        return this.#replace(cursor, end);
      case "\x17":
      case "\x1b\x7f":
        return this.#replace([...this.#line.slice(0, cursor).join("").replace(/\S*\s*$/, "")].length, cursor);
      case "\x1b[D":
        return void (this.#cursor = Math.max(0, cursor - 1));
      case "\x1b[C":
        return void (this.#cursor = Math.min(end, cursor + 1));
      case "\x1b[H":
      case "\x01":
        return void (this.#cursor = 0);
      case "\x1b[F":
      case "\x05":
        return void (this.#cursor = end);
      case "\x1b[A":
        return this.#recall(Math.min(this.#history.length - 1, this.#recalled + 1));
      case "\x1b[B":
        return this.#recall(Math.max(-1, this.#recalled - 1));
    }
    if (key === "\t" || !/\p{Cc}/u.test(key)) this.#replace(cursor, cursor, [...key]);
  }

  #replace(from: number, to: number, characters: readonly string[] = []): void {
    this.#line = [...this.#line.slice(0, from), ...characters, ...this.#line.slice(to)];
    this.#cursor = from + characters.length;
  }

  #recall(index: number): void {
    this.#recalled = index;
    this.#replace(0, this.#line.length, [...this.#history[index] ?? ""]);
  }
}
