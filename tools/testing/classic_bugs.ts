// The classic concurrency bugs in testdata/bugs. With MENDED defined, each is its own mended twin.
import { join } from "@std/path";
import { compile, Disk, type FailureKind } from "../../mod.ts";
import { PROJECT_ROOT } from "./sandbox.ts";

export interface ClassicBug {
  readonly name: string;
  readonly kind: FailureKind;
  /** Has the program as /bug. */
  disk(variant: "broken" | "mended", optimize?: 0 | 2): Disk;
}

const FOLDER = join(PROJECT_ROOT, "testdata", "bugs");

export const CLASSIC_BUGS: readonly ClassicBug[] = [...Deno.readDirSync(FOLDER)].map(({ name }) => name).sort().map(
  (file) => {
    const source = Deno.readTextFileSync(join(FOLDER, file));
    return {
      name: file.replace(/\.c$/, ""),
      kind: source.match(/Fails with: (\w+)/)![1] as FailureKind,
      disk(variant, optimize): Disk {
        const disk = Disk.format(), defines: Record<string, string> = variant === "mended" ? { MENDED: "1" } : {};
        disk.writeFile("/bug", compile({ [file]: source }, { debug: true, defines, optimize }));
        return disk;
      },
    };
  },
);
