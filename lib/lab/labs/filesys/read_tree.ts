import { REFUSED, type Tree } from "nachos/files";
import { type FileSystem, SystemError, type Task } from "nachos/lab";
import type { Session } from "./session.ts";

/** No case that reads a tree goes half as deep, or makes a file that is larger than the disk. */
const DEEPEST = 12, LARGEST = 1 << 17;

/** All that has a name, for when the model does not say what should be there. The data of `unread` is left out. */
export function readTree(session: Session, unread?: string): Tree {
  const tree: Tree = new Map(), fs: FileSystem = session.fs;
  let reached = "/";
  function* visit(path: string, depth: number): Task {
    if (depth > DEEPEST) session.fail({ expected: "a tree", got: `directories go round in a circle: ${path}` });
    const { kind, protection, links } = yield* fs.stat(fs.root, reached = path);
    const file = kind === "file" && path !== unread ? yield* fs.open(fs.root, path, 0) : undefined;
    const data = file ? (yield* file.read(0, LARGEST)).slice() : new Uint8Array(0);
    if (file) yield* file.close();
    tree.set(path, { kind, protection, links: kind === "file" ? links : 1, data });
    if (kind === "file") return;
    for (const name of yield* fs.readDir(fs.root, path)) yield* visit(`${depth > 0 ? path : ""}/${name}`, depth + 1);
  }
  session.tell("list every directory, and read every file");
  try {
    session.alone(visit("/", 0));
  } catch (error) {
    if (!(error instanceof SystemError)) throw error;
    const got = `${JSON.stringify(reached)} is ${REFUSED} with ${error.code}: ${error.message}`;
    session.kit.fail({ expected: "whatever is listed can be read", got }, error);
  }
  return tree;
}

/** Removes all of a tree but `kept`, and gives what is free then. */
export function freeWhenEmptied(session: Session, tree: Tree, kept?: string): number {
  const { fs } = session;
  session.tell(`remove everything${kept ? ` but ${kept}` : ""}`);
  for (const [path, { kind }] of [...tree].slice(1).reverse()) {
    if (path !== kept) session.alone(fs[kind === "file" ? "remove" : "rmdir"](fs.root, path));
  }
  return session.freeBytes();
}
