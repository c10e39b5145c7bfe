// From a classic image to a native one. Slashes in names become directories.

import { IMAGE_MAGIC_SIZE } from "../../fs/format/layout.ts";
import { ImageError } from "../../fs/image_error.ts";
import { encodeText, quoteText } from "../../support/text.ts";
import { Volume } from "../volume.ts";
import { CLASSIC_NAME_BYTES } from "./layout.ts";
import { pathComponents, spellOut } from "./names.ts";
import { type ClassicFile, readClassicFile, surveyClassic } from "./survey.ts";
import { impliedProtection } from "./volume.ts";

export interface Conversion {
  readonly volume: Volume;
  /** The native path of each classic name. */
  readonly paths: ReadonlyMap<string, string>;
}

/** Takes a sound classic image. Throws an ImageError if two names need the same place. */
export function convertClassic(image: Uint8Array): Conversion {
  return carryOver(image, (file, rival) => {
    const names = `${quoteText(rival.name)} and ${quoteText(file.name)}`;
    throw new ImageError(
      "collision",
      `the names ${names} collide once slashes mean directories; rename one with nachos mv`,
    );
  });
}

export interface ClassicMount {
  /** A native image with the same files, for the kernel to mount read-only. */
  readonly image: Uint8Array;
  /** The path of the file that the original would find under this name. Any other name comes back as it is. */
  resolve(name: string): string;
}

/** Takes a sound classic image, and never refuses it: a name that collides is spelled out in the root instead. */
export function mountClassic(image: Uint8Array): ClassicMount {
  const { volume, paths, files } = carryOver(image, (file) => spellOut(file.entry.rawName));
  return {
    image: volume.image,
    resolve(name) {
      // The original looks at nine bytes only, so handouts say "../test/halt" for the file "../test/h".
      const typed = encodeText(name).subarray(0, CLASSIC_NAME_BYTES).join();
      return paths.get(name) ?? paths.get(files.find(({ entry }) => entry.rawName.join() === typed)?.name ?? "") ??
        name;
    },
  };
}

function carryOver(
  image: Uint8Array,
  nameAfterCollision: (file: ClassicFile, rival: ClassicFile) => string,
): Conversion & { files: readonly ClassicFile[] } {
  const sectors = image.subarray(IMAGE_MAGIC_SIZE);
  const { files } = surveyClassic(sectors);
  const volume = Volume.format();
  const paths = new Map<string, string>();
  const rivalFor = (path: string) =>
    files.find(({ name }) => {
      const other = paths.get(name);
      return other !== undefined && (`${other}/`.startsWith(`${path}/`) || path.startsWith(`${other}/`));
    });

  // Plain names go first, so that they are never the ones to move.
  for (const file of files.toSorted((a, b) => Number(a.name.includes("/")) - Number(b.name.includes("/")))) {
    let path = "/" + pathComponents(file.name).join("/");
    const rival = rivalFor(path);
    if (rival !== undefined) path = "/" + nameAfterCollision(file, rival);
    while (rivalFor(path) !== undefined) path += "~";
    for (let slash = path.indexOf("/", 1); slash > 0; slash = path.indexOf("/", slash + 1)) {
      if (!volume.exists(path.slice(0, slash))) volume.mkdir(path.slice(0, slash));
    }
    const bytes = readClassicFile(sectors, file);
    volume.writeFile(path, bytes, impliedProtection(bytes));
    paths.set(file.name, path);
  }
  return { volume, paths, files };
}
