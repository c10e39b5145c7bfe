import { assertEquals } from "@std/assert";
import fc from "fast-check";
import { isValidName } from "../../lib/fs/format/entries.ts";
import { formatTree } from "../../lib/image/format.ts";
import { checkImage } from "../../lib/image/fsck/mod.ts";
import { Random } from "../../lib/support/random.ts";
import { inSandbox, type Sandbox } from "../../tools/testing/sandbox.ts";
import { CopyIn } from "./copy_in.ts";
import { CopyOut } from "./copy_out.ts";

/** A file of some size, another name for an earlier file, or a directory. */
type Node = { size: number } | { link: number } | { entries: [string, Node][] };

const name = fc.oneof(
  fc.string({ unit: "binary", maxLength: 30 }),
  fc.string({ maxLength: 120, size: "max" }),
  fc.constantFrom("007", "-", "--help", "...", " ", "a\\b", "__proto__", "n".repeat(120)),
).filter(isValidName);
// Around the ends of a sector, of a header's pointers, and of one level of index sectors.
const size = fc.tuple(fc.constantFrom(1, 1, 128, 128, 3328, 4096, 106_496), fc.integer({ min: -1, max: 1 }));
const { directory } = fc.letrec<{ node: Node; directory: Node }>((tie) => ({
  node: fc.oneof(
    { maxDepth: 4 },
    size.map(([edge, offset]) => ({ size: edge + offset })),
    fc.record({ link: fc.nat() }),
    tie("directory"),
  ),
  directory: fc.record({
    entries: fc.uniqueArray(fc.tuple(name, tie("node")), {
      maxLength: 7,
      // Some hosts take names that differ only in case or composition for one.
      selector: ([name]) => name.normalize().toLowerCase(),
    }),
  }),
}));

function create(path: string, node: Node, files: string[] = []): void {
  if ("entries" in node) {
    Deno.mkdirSync(path);
    for (const [name, child] of node.entries) create(`${path}/${name}`, child, files);
  } else if ("size" in node) {
    Deno.writeFileSync(path, new Random(files.push(path)).bytes(node.size));
  } else if (files.length > 0) {
    Deno.linkSync(files[node.link % files.length], path);
  }
}

/** Names, contents, and which names share a file. */
function describe(path: string, inodes: unknown[] = []): unknown {
  const { isFile, ino } = Deno.lstatSync(path);
  inodes.push(ino);
  if (isFile) return [inodes.indexOf(ino), Deno.readFileSync(path)];
  const names = Array.from(Deno.readDirSync(path), ({ name }) => name).sort();
  return names.map((name) => [name, describe(`${path}/${name}`, inodes)]);
}

function survives(box: Sandbox, roundTrip: () => Uint8Array | Promise<Uint8Array>) {
  return fc.asyncProperty(directory, async (tree) => {
    for (const name of box.list()) Deno.removeSync(box.path(name), { recursive: true });
    create(box.path("in"), tree);
    assertEquals(checkImage(await roundTrip()), []);
    assertEquals(describe(box.path("out")), describe(box.path("in")));
  });
}

Deno.test(
  "random trees survive being copied in and out, and check clean",
  inSandbox(async (box) => {
    const property = survives(box, () => {
      const tree = formatTree({ size: "8M" });
      const copy = new CopyIn(box.path("DISK_0"), (notice) => assertEquals(notice, "no notice"));
      copy.addDirectory(box.path("in"), "/");
      copy.copyTo(tree);
      new CopyOut(box.path("DISK_0")).directory(tree, "/", box.path("out"), true);
      return tree.volume.image;
    });
    await fc.assert(property, { seed: 1, numRuns: 60 });
  }),
);

Deno.test(
  "random trees survive the real mkfs --from and get -r",
  inSandbox(async (box) => {
    const property = survives(box, async () => {
      await box.ok("mkfs", "--size", "8M", "--from", "in");
      await box.ok("get", "-r", "/", "out");
      return box.read("DISK_0");
    });
    await fc.assert(property, { seed: 2, numRuns: 5, unbiased: true, endOnFailure: true });
  }),
);
