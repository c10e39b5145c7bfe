// Standard output and standard error.
//
// Output is buffered, and flushed before anything goes to standard error, so the two stay in order. Once the reader
// of a pipe has gone, further output is dropped: the command still finishes its work and gives its true status.
import { encodeText } from "../../lib/support/text.ts";
import { hostError } from "./errors.ts";
import { outboxEmptied, Outlet } from "./outbox.ts";
import { exactFileId, outputFilter } from "./windows.ts";

const BUFFER_BYTES = 64 * 1024;
const ERASE_LINE = "\r\x1b[K";

let buffer: Uint8Array | undefined;
let buffered = 0;
/** The first failure to write that has not been thrown yet. */
let failure: unknown;
let outputReaderGone = false;
let errorReaderGone = false;
let statusLineShown = false;

const outputOutlet = new Outlet(Deno.stdout, (error) => {
  if (error instanceof Deno.errors.BrokenPipe) outputReaderGone = true;
  else noteWriteFailure("standard output", error);
});
// This is where failures are reported, so its own cannot be.
const errorOutlet = new Outlet(Deno.stderr, (error) => errorReaderGone = error instanceof Deno.errors.BrokenPipe);
let errorCarrier: Promise<Outlet | undefined> | undefined;
errorOutlet.carrier = () => errorCarrier ??= findErrorCarrier();

const sendOutput = senderTo(Deno.stdout, outputOutlet);
const sendError = senderTo(Deno.stderr, errorOutlet);

/** One line on standard output. */
export function print(line = ""): void {
  writeOutput(encodeText(line + "\n"));
}

/** Stops asking for lines once nobody reads them. */
export function printLines(lines: Iterable<string>): void {
  for (const line of lines) {
    if (outputClosed()) return;
    print(line);
  }
}

export function printJson(value: unknown): void {
  print(jsonText(value));
}

export function jsonText(value: unknown): string {
  // JSON.stringify escapes the controls below space, but not the others that a terminal obeys.
  const escape = (character: string): string => "\\u" + character.charCodeAt(0).toString(16).padStart(4, "0");
  return JSON.stringify(value, null, 2).replace(/[\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g, escape);
}

export function writeOutput(bytes: Uint8Array): void {
  if (buffered + bytes.length > BUFFER_BYTES) flushOutput();
  if (bytes.length > BUFFER_BYTES) return send(bytes);
  (buffer ??= new Uint8Array(BUFFER_BYTES)).set(bytes, buffered);
  buffered += bytes.length;
}

/** Throws, once, if any output so far could not be written, as on a full disk. */
export function flushOutput(): void {
  sendBuffered();
  const error = failure;
  failure = undefined;
  if (error !== undefined) throw error;
}

/** As `flushOutput`, and waits for what is being written in the background. */
export async function deliverOutput(): Promise<void> {
  sendBuffered();
  await outboxEmptied();
  flushOutput();
}

/** The next flush throws it. */
export function noteWriteFailure(name: string, error: unknown): void {
  failure ??= hostError(name, "write", error);
}

/** Whether a flush found that nobody reads standard output any more. A command that could go on for ever asks. */
export function outputClosed(): boolean {
  return outputReaderGone;
}

/** Whether a write found that nobody reads standard error any more. */
export function errorClosed(): boolean {
  return errorReaderGone;
}

/** One line on standard error. */
export function printError(line: string): void {
  writeError(encodeText(line + "\n"));
}

export function writeError(bytes: Uint8Array): void {
  sendBuffered();
  eraseStatusLine();
  sendError(bytes);
}

/** Shows a line on standard error, which must be a terminal, until the next output replaces it. */
export function showStatusLine(text: string): void {
  writeError(encodeText(text));
  statusLineShown = true;
}

export function eraseStatusLine(): void {
  if (!statusLineShown) return;
  statusLineShown = false;
  sendError(encodeText(ERASE_LINE));
}

function sendBuffered(): void {
  if (buffer !== undefined && buffered > 0) send(buffer.subarray(0, buffered));
  buffered = 0;
}

function send(bytes: Uint8Array): void {
  eraseStatusLine();
  sendOutput(bytes);
}

function senderTo(stream: typeof Deno.stdout, outlet: Outlet): (bytes: Uint8Array) => void {
  const filter = outputFilter(() => stream.isTerminal());
  return (bytes) => outlet.send(filter(bytes));
}

/** Standard output's outlet if the two streams lead to one place, as after `2>&1`. Only node:fs can describe them. */
async function findErrorCarrier(): Promise<Outlet | undefined> {
  if (Deno.stdout.isTerminal() && Deno.stderr.isTerminal()) return outputOutlet;
  try {
    const { fstatSync } = await import("node:fs");
    const [output, error] = [1, 2].map((descriptor) => exactFileId(fstatSync(descriptor)));
    return output === undefined || error === undefined ? undefined : output === error ? outputOutlet : errorOutlet;
  } catch {
    return undefined;
  }
}
