// A handout's `-x myShell` or `-x halt` means the student's own program. If /bin's runs in its place, they must be told.
import { FileTree } from "../../lib/image/file_tree.ts";
import { openImage } from "../../lib/image/open.ts";
import { NachosError } from "../../lib/support/errors.ts";
import { escapeText } from "../../lib/support/text.ts";

const MAY_RUN = 1;

/** A notice for each name that the kernel will find in /bin, and not in the root. */
export function standInNotices(image: Uint8Array, names: readonly string[]): string[] {
  try {
    const tree = new FileTree(openImage(image.slice())); // Mounting may change the bytes.
    const canRun = (path: string): boolean =>
      tree.exists(path) && !tree.isDirectory(path) && (tree.stat(path).protection & MAY_RUN) !== 0;
    if (tree.format === "classic") return [];
    return [...new Set(names)].filter((name) => !name.includes("/") && !canRun(`/${name}`) && canRun(`/bin/${name}`))
      .map((name) => {
        const shown = escapeText(name);
        return tree.exists(`/${name}`)
          ? `/${shown} is no file with x, so this runs /bin/${shown}; to run your own, give it x with nachos chmod`
          : `there is no /${shown}, so this runs /bin/${shown}; to run your own, copy it in with -cp`;
      });
  } catch (error) {
    if (!(error instanceof NachosError)) throw error;
    return []; // The kernel meets the same trouble, and says what it is.
  }
}
