// A pseudo-terminal with a screen that can be read: a tmux server of its own, in a sandbox.
import { assertEquals } from "@std/assert";
import { decodeText } from "../../lib/support/text.ts";
import type { Sandbox } from "../testing/sandbox.ts";

const COLUMNS = 40;
const ROWS = 40;
const PATIENCE_MS = 30_000;

export async function eventually<Value>(look: () => Value, wanted: Value): Promise<void> {
  const deadline = Date.now() + PATIENCE_MS;
  while (look() !== wanted && Date.now() < deadline) await new Promise((resolve) => setTimeout(resolve, 30));
  assertEquals(look(), wanted);
}

export class Tmux {
  readonly #box: Sandbox;

  /**
   * Runs a script in the host's sh, where `nachos` is a function that notes its process id. Afterwards the screen shows
   * `[status N]`, and says so if the terminal's modes have changed.
   */
  constructor(box: Sandbox, nachos: readonly string[], script: string) {
    this.#box = box;
    const words = nachos.map((word) => `'${word.replaceAll("'", "'\\''")}'`).join(" ");
    box.write(
      "session.sh",
      `trap : INT
      unset NACHOS_DISK
      nachos() { sh -c 'echo $$ > pid; exec "$@"' sh ${words} "$@"; }
      modes=$(stty -g)
      ${script}
      status=$?
      [ "$modes" = "$(stty -g)" ] || echo "[the terminal was not restored]"
      echo "[status $status]"
      exec cat`,
    );
    this.#tmux("new-session", "-d", "-x", `${COLUMNS}`, "-y", `${ROWS}`, "-c", box.folder, "sh session.sh");
  }

  get pid(): number {
    return Number(this.#box.readText("pid"));
  }

  /** Sends the bytes of keys, as a terminal would. */
  type(keys: string): void {
    this.#box.write("keys", keys);
    this.#tmux("load-buffer", this.#box.path("keys"), ";", "paste-buffer", "-r");
  }

  /** Waits until the screen's last rows are these. Blanks at the end of a row do not count. */
  shows(...rows: string[]): Promise<void> {
    const lastRows = (): string[] => this.#tmux("capture-pane", "-p").trimEnd().split("\n").slice(-rows.length);
    return eventually(() => lastRows().join("\n"), rows.join("\n"));
  }

  close(): void {
    this.#tmux("kill-server");
  }

  #tmux(...args: string[]): string {
    const { success, stdout, stderr } = new Deno.Command("tmux", {
      args: ["-u", "-S", this.#box.path("socket"), "-f", "/dev/null", ...args],
      env: { SHELL: "/bin/sh" },
    }).outputSync();
    if (!success) throw new Error(`tmux ${args[0]}: ${decodeText(stderr)}`);
    return decodeText(stdout);
  }
}
