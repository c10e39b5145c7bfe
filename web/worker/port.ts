import type { Request, ToolReply, Update } from "../shared/protocol.ts";

export const port = self as unknown as {
  onmessage(event: { data: Request }): void;
  postMessage(message: Update | ToolReply): void;
};

/** Lets the page's orders in. */
export function rest(milliseconds = 0): Promise<void> {
  return new Promise((wake) => setTimeout(wake, milliseconds));
}
