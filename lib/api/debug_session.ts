// From an image to a debugger's session. The library, `nachos debug` and `nachos gdbserver` all start here.
import { unrepeated } from "../debug/control/recording.ts";
import { Session } from "../debug/session.ts";
import { LIBRARY_FOLDER, type SourceFile } from "../debug/symbols/line_table.ts";
import { IMAGE_MAGIC_SIZE, SECTOR_SIZE } from "../fs/format/layout.ts";
import type { Kernel } from "../kernel/kernel.ts";
import type { MachineOptions } from "../kernel/options.ts";
import type { Argv } from "../kernel/process/arguments.ts";
import { librarySources } from "../userland/libc/sources.ts";
import { boot, type Surroundings } from "./boot.ts";

export interface DebugSurroundings extends Pick<Surroundings, "display" | "isTerminal" | "chooser"> {
  /** The whole input, if it is known beforehand. */
  readonly stdin?: Uint8Array;
  /** For a program that does not carry its sources, as GCC's do not. */
  readonly readSource?: (path: string) => string | undefined;
}

/** `image` is never changed, and must not be while the session lasts. Its first act has to be `restart`. */
export function newSession(
  image: Uint8Array,
  argv: Argv,
  options: MachineOptions,
  { display, isTerminal, chooser, stdin, readSource }: DebugSurroundings,
): Session {
  // A run writes few sectors, so putting those back is far cheaper than copying the disk for each replay.
  const scratch = image.slice(), written = new Set<number>();
  const restored = (): Uint8Array => {
    for (const sector of written) {
      const start = IMAGE_MAGIC_SIZE + sector * SECTOR_SIZE;
      scratch.set(image.subarray(start, start + SECTOR_SIZE), start);
    }
    written.clear();
    return scratch;
  };
  const newRun = (): () => Kernel => {
    const newDisplay = unrepeated(display), newListener = options.onEvent && unrepeated(options.onEvent);
    return () =>
      boot(restored(), [argv], { ...options, onEvent: newListener?.() }, {
        display: newDisplay(),
        onDiskWrite: (sector) => written.add(sector),
        hidesBacktrace: () => true,
        isTerminal,
        chooser,
      });
  };
  return new Session({ newRun, stdin, readSource: (file) => libraryText(file) ?? readSource?.(file.path) });
}

function libraryText({ name }: SourceFile): string | undefined {
  const sources = librarySources(), path = name.slice(LIBRARY_FOLDER.length);
  return name.startsWith(LIBRARY_FOLDER) && Object.hasOwn(sources, path) ? sources[path] : undefined;
}
