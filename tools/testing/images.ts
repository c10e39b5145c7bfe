// Images and checks that the tests of the image commands share.
import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { Disk } from "../../lib/api/disk.ts";
import type { FormatOptions } from "../../lib/image/format.ts";
import type { Sandbox } from "./sandbox.ts";

/** A disk with these text files, and the directories above them. A path that ends in a slash is a directory. */
export function diskWithFiles(files: Record<string, string>, options: FormatOptions = {}): Disk {
  const disk = Disk.format(options);
  for (const [path, text] of Object.entries(files)) {
    disk.mkdir(path.slice(0, path.lastIndexOf("/") + 1) || "/", { recursive: true });
    if (!path.endsWith("/")) disk.writeTextFile(path, text);
  }
  return disk;
}

/** A classic disk on which the original stored these names, whatever they hold. Each file's text is its name. */
export function classicWithNames(names: readonly string[]): Disk {
  const disk = Disk.format({ classic: true });
  names.forEach((name, slot) => disk.writeTextFile(`f${slot}`, name));
  const image = disk.bytes();
  const firstName = 4 + 3 * 128 + 8;
  names.forEach((name, slot) => image.set(new TextEncoder().encode(`${name}\0`), firstName + 20 * slot));
  return Disk.fromBytes(image);
}

/** Every path, in the form that `diskWithFiles` takes. The image must be clean. */
export function filesOf(box: Sandbox, name = "DISK_0"): Record<string, string> {
  const disk = Disk.fromBytes(box.read(name));
  assertEquals(disk.check(), []);
  const entries = disk.readDir("/", { recursive: true });
  return Object.fromEntries(
    entries.map(({ kind, path }) => kind === "file" ? [path, disk.readTextFile(path)] : [`${path}/`, ""]),
  );
}

/** The command must fail with one line, and leave every file at the top of the sandbox as it was. */
export async function assertRefused(box: Sandbox, args: string[], message: string, status = 1): Promise<void> {
  const contents = () => box.list().map((name) => [name, Deno.lstatSync(box.path(name)).isFile && box.read(name)]);
  const before = contents();
  const result = await box.run(args);
  const context = `nachos ${args.join(" ")}`;
  assertStringIncludes(result.stderr, message, context);
  assert(/^nachos.*\n$/.test(result.stderr), `${context}: not one line: ${result.stderr}`);
  assertEquals([result.status, result.stdout], [status, ""], context);
  assertEquals(contents(), before, context);
}
