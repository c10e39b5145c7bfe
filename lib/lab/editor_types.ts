// The declarations of "nachos" for a student's editor, cut from the kernel's own sources so that they cannot drift.
import systemCalls from "../abi/system_calls.ts" with { type: "text" };
import blockDevice from "../fs/block_device.ts" with { type: "text" };
import fileEvents from "../fs/events.ts" with { type: "text" };
import fileSystem from "../fs/interface.ts" with { type: "text" };
import handler from "../kernel/calls/handler.ts" with { type: "text" };
import pipe from "../kernel/io/pipe.ts" with { type: "text" };
import stream from "../kernel/io/stream.ts" with { type: "text" };
import replacement from "../kernel/memory/replacement.ts" with { type: "text" };
import parts from "../kernel/parts.ts" with { type: "text" };
import errno from "../support/errno.ts" with { type: "text" };
import policies from "../threads/policies.ts" with { type: "text" };
import scheduler from "../threads/scheduler.ts" with { type: "text" };
import synchronization from "../threads/synchronization.ts" with { type: "text" };
import task from "../threads/task.ts" with { type: "text" };
import thread from "../threads/thread.ts" with { type: "text" };
import threads from "../threads/threads.ts" with { type: "text" };
import studentApi from "./student_api.ts" with { type: "text" };

const SOURCES = [
  systemCalls,
  blockDevice,
  fileEvents,
  fileSystem,
  handler,
  pipe,
  stream,
  replacement,
  parts,
  errno,
  policies,
  scheduler,
  synchronization,
  task,
  thread,
  threads,
];

/** A type or an interface at the left margin, with the comment above it. */
const DECLARATION =
  /^(?:\/\*\*(?:(?!\*\/)[^])*\*\/\n)?(?:export )?(?:interface (\w+)[^]*?\n\}|type (\w+)[^]*?;(?=\n(?![ |])))/gm;

const VALUES = `/** The bytes in a sector. */
export declare const SECTOR_SIZE: number;

/** Throw one to refuse a call: the program gets -1. */
export declare class SystemError extends Error {
  constructor(code: Errno, message?: string);
  readonly code: Errno;
}

/** As UTF-8. */
export declare function encodeText(text: string): Uint8Array;

/** From UTF-8. */
export declare function decodeText(bytes: Uint8Array): string;

declare global {
  var console: Record<"log" | "warn" | "error", (...values: unknown[]) => void>;
}`;

/** The types that student_api.ts names, and all that those mention. */
export function declarations(): string {
  const known = new Map(
    SOURCES.flatMap((source) => [...source.matchAll(DECLARATION)].map(([text, a, b]) => [a ?? b, text] as const)),
  );
  const namesIn = (text: string): string[] =>
    (text.replace(/\/\*[^]*?\*\/|\/\/.*|".*?"/g, "").match(/\w+/g) ?? []).filter((name) => known.has(name));
  const wanted = new Set(namesIn(studentApi));
  for (const name of wanted) namesIn(known.get(name)!).forEach((other) => wanted.add(other));
  return [VALUES, ...[...wanted].map((name) => known.get(name))].join("\n\n") + "\n";
}

/** Makes an editor find the declarations. */
export const TSCONFIG: string = JSON.stringify(
  {
    compilerOptions: {
      strict: true,
      noEmit: true,
      target: "ES2022",
      lib: ["ES2023"],
      types: [],
      module: "ESNext",
      moduleResolution: "Bundler",
      allowImportingTsExtensions: true,
      paths: { nachos: ["./nachos.d.ts"] },
    },
  },
  undefined,
  2,
) + "\n";
