const KEPT_LINES = 40;
const MOST_CHARACTERS = 500;
/** Lines after these are counted but not even formatted, so that a flood costs little. */
const READ_LINES = 100_000;

/** The end of what a student's code has logged. */
export class Log {
  #lines: string[] = [];
  #count = 0;

  /** `echo` is given every line as it comes. */
  constructor(readonly echo?: (line: string) => void) {}

  readonly add = (text: () => string): void => {
    if (++this.#count > READ_LINES) return;
    const whole = text(), line = whole.length > MOST_CHARACTERS ? `${whole.slice(0, MOST_CHARACTERS)}...` : whole;
    if (this.echo !== undefined) this.echo(line);
    else if (this.#lines.push(line) > KEPT_LINES) this.#lines.shift();
  };

  clear(): void {
    this.#lines = [];
    this.#count = 0;
  }

  lines(): string[] {
    const later = Math.max(0, this.#count - READ_LINES);
    const earlier = this.echo === undefined ? this.#count - later - this.#lines.length : 0;
    return [
      ...earlier > 0 ? [`(${earlier} earlier lines)`] : [],
      ...this.#lines,
      ...later > 0 ? [`(${later} later lines)`] : [],
    ];
  }
}
