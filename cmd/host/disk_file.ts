// The files inside an image on the host.
import { FileTree } from "../../lib/image/file_tree.ts";
import { openImage } from "../../lib/image/open.ts";
import { withImageName } from "./errors.ts";
import { readImage, withImage } from "./image_file.ts";

/** Works on a copy in memory, so the image is unlocked again before anything is printed. */
export async function readDisk<Result>(path: string, look: (tree: FileTree) => Result): Promise<Result> {
  const image = await readImage(path);
  return namingImage(path, () => look(new FileTree(openImage(image))));
}

/** The image gets the whole change, or, if that throws, none of it. */
export function editDisk(path: string, change: (tree: FileTree) => void): Promise<void> {
  return withImage(path, "write", (file) => {
    const tree = namingImage(path, () => new FileTree(openImage(file.read())));
    namingImage(path, () => change(tree));
    return file.replace(tree.volume.image);
  });
}

export function namingImage<Result>(path: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw withImageName(path, error);
  }
}
