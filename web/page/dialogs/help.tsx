import type { JSX } from "../packages.ts";
import { Modal } from "../parts/modal.tsx";
import { speaksTerminal } from "../state/layout.ts";

const KEYS = {
  "Ctrl+Enter": "Run the program, or check the lab",
  "F9": "Set a breakpoint on this line, as a click beside it does",
  "F8, F10, F11": "Continue, next line, step in. With Shift, backwards",
  "Escape, Tab": "Leave the editor",
  "Ctrl+C, Ctrl+D": "In the console: interrupt, and end the input",
};

export function HelpDialog({ close }: { close: () => void }): JSX.Element {
  return (
    <Modal title="A whole machine, in this page" close={close}>
      <p>
        Nachos is an operating system on a simulated MIPS computer. Type <code>help</code>{" "}
        in its shell, or press Run to compile the program and boot on it. Lower the speed to watch the kernel work.
      </p>
      <p>Your sources and disks are kept in this browser, and nothing is sent anywhere. Download what you value.</p>
      <table class="list">
        <tbody>
          {Object.entries(KEYS).map(([keys, meaning]) => (
            <tr key={keys}>
              <th scope="row">{keys}</th>
              <td>{meaning}</td>
            </tr>
          ))}
        </tbody>
      </table>
      <label class="tick">
        <input
          type="checkbox"
          checked={speaksTerminal.value}
          onChange={({ currentTarget }) => speaksTerminal.value = currentTarget.checked}
        />
        Let a screen reader read the console
      </label>
    </Modal>
  );
}
