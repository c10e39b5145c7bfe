// Each example shows one idea.
import type { Settings } from "../shared/settings.ts";
import deadlock from "./deadlock.c" with { type: "text" };
import hello from "./hello.c" with { type: "text" };
import pipe from "./pipe.c" with { type: "text" };
import powerCut from "./power_cut.c" with { type: "text" };
import race from "./race.c" with { type: "text" };
import thrashing from "./thrashing.c" with { type: "text" };

export interface Example {
  readonly name: string;
  readonly about: string;
  readonly file: string;
  readonly text: string;
  readonly settings?: Settings;
  /** The view in which the idea can be seen. */
  readonly view: "Threads" | "Memory" | "Disk" | "Timeline";
}

export const EXAMPLES: readonly Example[] = [
  { name: "Hello", about: "A process and its child", file: "hello.c", text: hello, view: "Threads" },
  { name: "A pipe", about: "A reader waits for a writer", file: "pipe.c", text: pipe, view: "Timeline" },
  { name: "A race", about: "A bug that few schedules show", file: "race.c", text: race, view: "Threads" },
  { name: "A deadlock", about: "Two locks, in two orders", file: "deadlock.c", text: deadlock, view: "Timeline" },
  {
    name: "Thrashing",
    about: "Too many pages for the frames",
    file: "thrashing.c",
    text: thrashing,
    settings: { frames: 16, optimize: true },
    view: "Memory",
  },
  {
    name: "A power cut",
    about: "The journal finishes a write",
    file: "power_cut.c",
    text: powerCut,
    settings: { powerCutAfter: 12 },
    view: "Disk",
  },
];
